name: Set up Node and Rust
description: The one place that pins the Rust that tests and published binaries are built with.

inputs:
  node:
    description: The major version of Node. Its latest release is taken.
    required: true
  target:
    description: A Rust target to add.
    default: wasm32-unknown-unknown

runs:
  using: composite
  steps:
    - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
      with:
        node-version: ${{ inputs.node }}
        check-latest: true
        package-manager-cache: false
    - shell: bash
      env:
        RUST: 1.95.0
        TARGET: ${{ inputs.target }}
      run: |
        rustup toolchain install "$RUST" --no-self-update --profile minimal \
          --component clippy,rustfmt --target "$TARGET"
        rustup default "$RUST"
