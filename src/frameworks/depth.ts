const HAS_SMALLER_FRAMES = Number.parseInt(process.versions.node, 10) >= 25;

/**
 * An indent makes a reply grow with the square of its depth. What protects the stock frameworks is
 * that the built-in runs out of stack: before 4,500 levels on Node 20 to 24, and 5,700 on Node 26.
 */
export const MAX_INDENTED_DEPTH = HAS_SMALLER_FRAMES ? 5700 : 4500;
