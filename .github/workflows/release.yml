# Builds every package, installs each, and has the installed app sign and verify. A tag such as v1.2.3 also makes a
# draft release. docs/engineers/development.md has the variables and the secret for code signing, which are optional.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  windows:
    runs-on: ${{ vars.SIGNING_RUNNER || 'windows-latest' }}
    defaults: { run: { shell: pwsh } }
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          # This Node becomes the installed command.
          node-version: 22
          check-latest: true
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: if ($env:GITHUB_REF_NAME -ne "v$((Get-Content package.json | ConvertFrom-Json).version)") { exit 1 }
      - run: npm ci
      - run: npm run check
      - name: Install the signing tool
        if: vars.SIGN_SETUP
        run: Invoke-Expression $env:SIGN_SETUP
        env:
          SIGN_SETUP: ${{ vars.SIGN_SETUP }}
      - run: npm run dist
        env:
          SEALBENCH_SIGN_COMMAND: ${{ vars.SIGN_COMMAND }}
          SIGN_SECRET: ${{ secrets.SIGN_SECRET }}
      - uses: actions/upload-artifact@v4
        with:
          name: release-windows
          if-no-files-found: error
          path: |
            release/Sealbench-*.exe
            release/Sealbench-*.cdx.json
      - uses: actions/upload-artifact@v4
        with:
          name: win-unpacked
          path: release/win-unpacked
          include-hidden-files: true

  # wixl runs on Linux, and the signing tools on Windows.
  msi:
    needs: windows
    runs-on: ubuntu-latest
    container: node:22-bookworm
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v4
        with:
          name: win-unpacked
          path: release/win-unpacked
      - run: apt-get update -qq && apt-get install -y -qq --no-install-recommends wixl msitools
      - run: npm run dist:msi
      - uses: actions/upload-artifact@v4
        with:
          name: unsigned-msi
          path: release/Sealbench-*.msi
          if-no-files-found: error

  sign-msi:
    needs: msi
    runs-on: ${{ vars.SIGNING_RUNNER || 'windows-latest' }}
    defaults: { run: { shell: pwsh } }
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          name: unsigned-msi
          path: release
      - name: Install the signing tool
        if: vars.SIGN_SETUP
        run: Invoke-Expression $env:SIGN_SETUP
        env:
          SIGN_SETUP: ${{ vars.SIGN_SETUP }}
      - run: node scripts/packaging/sign.mjs (Get-Item release/*.msi).FullName
        env:
          SEALBENCH_SIGN_COMMAND: ${{ vars.SIGN_COMMAND }}
          SIGN_SECRET: ${{ secrets.SIGN_SECRET }}
      - uses: actions/upload-artifact@v4
        with:
          name: release-msi
          path: release/Sealbench-*.msi

  # Never on the machine that holds the key: it leaves test keys behind.
  try-windows:
    needs: sign-msi
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v4
        with:
          pattern: release-{windows,msi}
          merge-multiple: true
          path: release
      - name: Install, sign, verify and uninstall
        run: ./scripts/packaging/try-installers.ps1 -MustBeSigned:($env:IS_SIGNED -eq 'true')
        env:
          IS_SIGNED: ${{ vars.SIGN_COMMAND != '' }}

  linux:
    runs-on: ubuntu-latest
    # The addons need the C library that they were built with, or a later one.
    container: node:22-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: npm ci
      - run: npm run dist && npm run dist:deb && npm pack --pack-destination release
      - name: Install, sign, verify and uninstall
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ./release/Sealbench-*.deb
          grep dcarc-signed-file=sealbench /usr/share/applications/mimeinfo.cache
          if ldd /opt/Sealbench/sealbench | grep 'not found'; then exit 1; fi
          echo '<Report/>' >/tmp/report.xml
          sealbench sign /tmp/report.xml --practice
          sealbench verify /tmp/report.xml.dcarcsf
          apt-get remove -y -qq sealbench
      - uses: actions/upload-artifact@v4
        with:
          name: release-linux
          if-no-files-found: error
          path: |
            release/Sealbench-*.deb
            release/Sealbench-*.tar.gz
            release/Sealbench-*.cdx.json
            release/sealbench-*.tgz

  draft:
    if: github.ref_type == 'tag'
    needs: [try-windows, linux]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: release-*
          merge-multiple: true
      - run: |
          sha256sum -- * >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes -- *
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
