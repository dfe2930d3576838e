import { tour } from './tour.mjs';

function canEvaluate() {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

tour().then((result) => {
  document.title = `${result}, ${canEvaluate() ? 'eval' : 'no eval'}`;
});
