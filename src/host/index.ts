// Import this as `* as host`. It is a `Host`, and the build for the web puts another in its place.
export * from './node/index.js';
