# On a tag: builds the wheels, tests each on its own platform, attaches them to the release, and publishes them.
# Started by hand, it stops after the tests. docs/releasing.md has the set-up that publishing needs.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: Build and audit
    runs-on: ubuntu-24.04
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python run.py wheels
      - name: Check that the tag names this version
        if: github.event_name == 'push'
        run: |
          if [ ! -f "dist/pygame_retroaudio-${GITHUB_REF_NAME#v}.tar.gz" ]; then
            echo "::error::The tag $GITHUB_REF_NAME differs from __version__ in pygame_retroaudio/__init__.py"
            exit 1
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist/
          if-no-files-found: error

  test:
    name: Wheel with Python ${{ matrix.python }} on ${{ matrix.os }}
    needs: build
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15, macos-15-intel]
        python: ["3.11", "3.14"]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/download-artifact@v5
        with:
          name: dist
          path: dist
      - name: Install the wheel that pip picks
        run: python -P -m pip install --no-index --no-deps --only-binary=pygame_retroaudio --find-links dist pygame_retroaudio
      - name: Install what that wheel asks for
        run: python -P -m pip install "pygame_retroaudio[dev]"
      - name: Test the wheel, with the checkout off the path
        run: python -P -m pytest -q -rfEs

  attach:
    name: Attach to the release
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: dist
          path: dist
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" dist/* --clobber

  publish:
    name: Publish
    if: github.event_name == 'push'
    needs: attach
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    environment: release
    permissions:
      id-token: write # for trusted publishing, which needs no stored token
    steps:
      - uses: actions/download-artifact@v5
        with:
          name: dist
          path: dist
      - uses: pypa/gh-action-pypi-publish@release/v1
