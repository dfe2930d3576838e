const TRAPS = Object.getOwnPropertyNames(Reflect).filter((name) => name !== 'apply');

/** `value` behind proxies, at every level, that note in `log` each operation done on them. */
function traced(value, log, path = '') {
  if (typeof value !== 'object' || value === null) return value;
  const trap =
    (name) =>
    (target, key, ...rest) => {
      log.push(`${name} ${path}/${String(key ?? '')}`);
      const result = Reflect[name](target, key, ...rest);
      return name === 'get' ? traced(result, log, `${path}/${String(key)}`) : result;
    };
  return new Proxy(value, Object.fromEntries(TRAPS.map((name) => [name, trap(name)])));
}

/** What `action(log)` returned or the kind of error it threw, and what it noted in `log`. */
function observe(action) {
  const log = [];
  try {
    return { result: action(log), log };
  } catch (error) {
    return { threw: error.name, log };
  }
}

module.exports = { observe, traced };
