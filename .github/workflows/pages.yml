name: Publish to GitHub Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: ~/.cache/glowbench
          key: tools-${{ hashFiles('crates/xtask/src/trunk.rs', 'crates/bindgen/Cargo.lock', 'tests/firmware/requirements.txt') }}
      - run: rustup update stable
      # The browser tests build dist/, so what is deployed is what was tested.
      - run: cargo xtask test
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist
      - id: deploy
        uses: actions/deploy-pages@v4
