/** Found by trying, since the ban may come from a flag or from NODE_OPTIONS. */
function canGenerateCode() {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

module.exports = { canGenerateCode };
