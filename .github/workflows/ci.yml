name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-24.04
    # The test's Slurm is set up for Debian 12, as root.
    container:
      image: rust:1-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v5
      - run: git config --global safe.directory "$PWD"
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - run: .ci/run

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # napi's cross toolchain links against glibc 2.17.
          - { target: x86_64-unknown-linux-gnu, os: ubuntu-24.04, flags: --use-napi-cross }
          - { target: aarch64-unknown-linux-gnu, os: ubuntu-24.04, flags: --use-napi-cross }
          - { target: x86_64-unknown-linux-musl, os: ubuntu-24.04, flags: --cross-compile }
          - { target: x86_64-apple-darwin, os: macos-15, flags: "" }
          - { target: aarch64-apple-darwin, os: macos-15, flags: "" }
          - { target: x86_64-pc-windows-msvc, os: windows-2025, flags: "" }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup target add ${{ matrix.target }}
      - if: matrix.flags == '--cross-compile'
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install cargo-zigbuild ziglang
          echo "$RUNNER_TEMP/zig/bin" >> "$GITHUB_PATH"
      - run: npm ci --ignore-scripts
      - run: npm run build:native -- --target ${{ matrix.target }} ${{ matrix.flags }}
      - name: Refuse a need for glibc above 2.17
        if: endsWith(matrix.target, 'linux-gnu')
        run: |
          newest=$(readelf --version-info binding/*.node | grep -o 'GLIBC_[0-9.]*' | sort -V | tail -n 1)
          test "$(printf '%s\n' "$newest" GLIBC_2.17 | sort -V | tail -n 1)" = GLIBC_2.17
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: binding/
          if-no-files-found: error

  web:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup target add wasm32-unknown-unknown
      - run: npm ci --ignore-scripts
      - run: node scripts/web/build-core.js
      - uses: actions/upload-artifact@v6
        with:
          name: web
          path: |
            target/web/core.wasm
            target/web/THIRD-PARTY-NOTICES
          if-no-files-found: error

  test:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
        platform:
          - { target: x86_64-unknown-linux-gnu, os: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, os: ubuntu-24.04-arm }
          - { target: x86_64-unknown-linux-musl, os: ubuntu-24.04 }
          - { target: x86_64-apple-darwin, os: macos-15-intel }
          - { target: aarch64-apple-darwin, os: macos-15 }
          - { target: x86_64-pc-windows-msvc, os: windows-2025 }
    runs-on: ${{ matrix.platform.os }}
    env:
      TESTS: npm ci --ignore-scripts && npm run build:js && npx vitest run --exclude __test__/install/source.test.ts
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/download-artifact@v7
        with:
          name: ${{ matrix.platform.target }}
          path: binding
      - if: ${{ !endsWith(matrix.platform.target, 'musl') }}
        run: bash -c "$TESTS"
      - if: endsWith(matrix.platform.target, 'musl')
        run: docker run --rm --init -v "$PWD:/work" -w /work node:${{ matrix.node }}-alpine sh -c "$TESTS"

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [check, test, web]
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          # Trusted publishing needs npm 11.5.1, which Node 22 lacks.
          node-version: 24
          package-manager-cache: false
      - uses: actions/download-artifact@v7
        with:
          pattern: "*-*"
          path: artifacts
      - uses: actions/download-artifact@v7
        with:
          name: web
          path: target/web
      - run: |
          mkdir binding
          cp artifacts/*/*.node artifacts/x86_64-unknown-linux-gnu/{index.*,THIRD-PARTY-NOTICES} binding
          npm ci --ignore-scripts
          npm run build:js
      - name: Pack, and refuse a missing binary or a wrong tag
        run: >
          node scripts/pack-release.js binding release --tag "$GITHUB_REF_NAME"
          --repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - uses: actions/upload-artifact@v6
        with:
          name: page
          path: dist/app.html
          overwrite: true
      # The very first publication is made by hand, from these.
      - uses: actions/upload-artifact@v6
        with:
          name: release
          path: release/
          overwrite: true
      - name: Publish the platforms, and last the package that needs them
        run: |
          version=${GITHUB_REF_NAME#v}
          case $version in *-*) channel=next ;; *) channel=latest ;; esac
          for file in ./release/zmatch-native-binary-*.tgz "./release/zmatch-native-$version.tgz"; do
            name=$(tar -xOf "$file" package/package.json | jq -r .name)
            # A second attempt goes on where the first stopped.
            if [ -z "$(npm view "$name@$version" version 2>/dev/null)" ]; then
              npm publish "$file" --access public --tag "$channel"
            fi
          done

  release:
    needs: publish
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: page
      - name: Put the page into the tag's release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          mv app.html zmatch.html
          case $GITHUB_REF_NAME in *-*) early=true ;; *) early=false ;; esac
          gh release view "$GITHUB_REF_NAME" >/dev/null 2>&1 ||
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes --prerelease=$early
          gh release upload "$GITHUB_REF_NAME" zmatch.html --clobber

  pages:
    if: ${{ !contains(github.ref_name, '-') }}
    needs: publish
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: page
          path: site
      - run: mv site/app.html site/index.html
      - uses: actions/upload-pages-artifact@v4
        with:
          path: site
      - id: deployment
        uses: actions/deploy-pages@v4
