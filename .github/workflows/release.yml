# Pushing the tag vX.Y.Z attaches the files of `make release` to the release of that name.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    container: debian:12 # its compiler is the one that the images are tested with
    timeout-minutes: 45
    steps:
      - name: Install the compilers
        env:
          DEBIAN_FRONTEND: noninteractive
        run: |
          apt-get update --quiet
          apt-get install --quiet --yes --no-install-recommends \
            bzip2 ca-certificates cmake gcc git make python3 python3-venv xz-utils \
            gcc-arm-none-eabi libnewlib-arm-none-eabi libstdc++-arm-none-eabi-newlib
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: make test release
      - name: Check that the tag is the version
        run: |
          if [ ! -f "dist/seacall-${GITHUB_REF_NAME#v}-pico.uf2" ]; then
            echo "The tag $GITHUB_REF_NAME is not the version in firmware/seacall/__init__.py."
            exit 1
          fi
      - uses: actions/upload-artifact@v6
        with:
          name: release
          path: dist/
          if-no-files-found: error

  # Only this job may write, and it runs none of the project's code or dependencies.
  publish:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: release
      - name: Attach the files to the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum --check SHA256SUMS
          if gh release view "$GITHUB_REF_NAME" > /dev/null; then
            gh release upload "$GITHUB_REF_NAME" --clobber SHA256SUMS seacall-*
          else
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes SHA256SUMS seacall-*
          fi
