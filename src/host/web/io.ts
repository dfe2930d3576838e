import type { Io } from '../io.js';

const setTimer: Io['setTimer'] = (callback, ms) => {
  const timer = setTimeout(callback, ms);
  return () => clearTimeout(timer);
};

// Browsers stretch a timer to 4 ms, or to a second in a hidden tab. A message is not delayed.
const nextTurn: Io['nextTurn'] = () =>
  new Promise((resolve) => {
    if (typeof MessageChannel === 'undefined') return void setTimeout(resolve, 0);
    const { port1, port2 } = new MessageChannel();
    Object.assign(port1, {
      onmessage() {
        port1.close();
        resolve();
      },
    });
    port2.postMessage(undefined);
  });

// Node's streams reach the web through packages that copy them.
const onStreamDone: Io['onStreamDone'] = (stream, side, callback) => {
  const listeners = Object.entries({
    [side === 'readable' ? 'end' : 'finish']: () => callback(),
    error: callback,
  });
  for (const [event, listener] of listeners) stream.on(event, listener);
  return () => listeners.forEach(([event, listener]) => stream.removeListener(event, listener));
};

export const io: Io = {
  files: undefined,
  nextTurn,
  setTimer,
  onStreamDone,
  isStandardStream: () => false,
  redirectedDescriptor: () => undefined,
};
