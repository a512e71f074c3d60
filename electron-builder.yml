# npm run dist. The hooks add the native addons and the installed command, sign, and mark a stand-in build as one.
# The MSI and the Debian package are made from its folders by dist:msi and dist:deb.
appId: org.sealbench.app
copyright: Sealbench
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
publish: null
directories:
  output: release
  buildResources: resources

extraMetadata:
  main: dist/app/start.cjs
files:
  - dist/app/**
extraResources:
  - { from: dist/cli, to: command }
asarUnpack:
  - '**/*.node'
electronLanguages: [en-US]
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false

beforeBuild: scripts/packaging/hooks.mjs
beforePack: scripts/packaging/hooks.mjs
afterPack: scripts/packaging/hooks.mjs
afterSign: scripts/packaging/hooks.mjs
artifactBuildCompleted: scripts/packaging/hooks.mjs

win:
  target: [nsis]
  # The script packs the files itself, so electron-builder's own archive should cost little.
  compression: store
  icon: resources/icon.ico
  extraFiles:
    - { from: resources/bin/sealbench.cmd, to: bin/sealbench.cmd }
  extraResources:
    - { from: resources/icon-document.ico, to: icon-document.ico }
  # It goes by names and misses folders. scripts/packaging/authenticode.mjs signs instead.
  signExecutable: false

nsis:
  script: resources/installer/installer.nsi
  oneClick: false
  installerLanguages: [en_US]
  differentialPackage: false
  useZip: true
  packElevateHelper: false
toolsets:
  # The default NSIS is too old to have an uninstaller signed.
  nsis: 1.2.1

linux:
  target: [tar.gz]
  executableName: sealbench
