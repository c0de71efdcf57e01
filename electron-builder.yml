# Built by `npm run package`, which picks the Electron and gives the .deb target its tool.
appId: org.vitrine.player
productName: Vitrine
copyright: The Vitrine authors
icon: assets/icon.svg
artifactName: ${name}-${version}${env.VITRINE_BUILD_SUFFIX}-${arch}.${ext}
directories:
  output: release
extraMetadata:
  desktopName: vitrine.desktop
  # A .deb must name one, and the manual is all the home that Vitrine has.
  homepage: file:///opt/Vitrine/docs/
files:
  - dist/**
  - assets/**
  - packaging/kiosk/**
  - packaging/70-vitrine.rules
asarUnpack:
  - node_modules/@ffmpeg-installer/*-{x64,arm64}/**
  - node_modules/@ffprobe-installer/*-{x64,arm64}/**
  - node_modules/@serialport/bindings-cpp/prebuilds/**
  - node_modules/node-hid/prebuilds/**
extraFiles:
  - README.md
  - LICENSE
  - docs/**
  - { from: packaging/licences, to: licences }
  - { from: dist/licences.txt, to: licences/libraries.txt }
# Both native modules come with builds that suit every Node and Electron.
npmRebuild: false
electronLanguages: [en-US]
publish: null
electronFuses:
  # The command and the supervisor are this same program, run as Node.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true

linux:
  target: [deb, AppImage]
  category: AudioVideo
  synopsis: Sign and kiosk player
  maintainer: The Vitrine authors
  syncDesktopName: true
  extraFiles:
    - { from: packaging/bin/vitrine, to: bin/vitrine }
deb:
  packageCategory: video
  afterInstall: packaging/deb/after-install
  afterRemove: packaging/deb/after-remove
  depends:
    - ffmpeg
    - libgtk-3-0 | libgtk-3-0t64
    - libasound2 | libasound2t64
    - libnss3
    - libgbm1
    - libusb-1.0-0
  recommends:
    - udisks2
    - polkitd | policykit-1
    - xinit
    - xserver-xorg
    - x11-xserver-utils
    - xinput
    - kbd
    - dbus-user-session
    - pulseaudio | pipewire-pulse
    - pulseaudio-utils
    - va-driver-all
  fpm:
    - --before-remove=packaging/deb/before-remove
    # It has the system's, which gets security fixes.
    - --exclude=opt/Vitrine/resources/app.asar.unpacked/node_modules/@ffmpeg-installer
    - --exclude=opt/Vitrine/resources/app.asar.unpacked/node_modules/@ffprobe-installer

win:
  target: [nsis, portable]
  extraFiles:
    - { from: packaging/bin/vitrine.cmd, to: bin/vitrine.cmd }
nsis:
  artifactName: ${name}-${version}${env.VITRINE_BUILD_SUFFIX}-setup.${ext}
  perMachine: true
  oneClick: false
  runAfterFinish: false
  include: packaging/uninstall.nsh
portable:
  artifactName: ${name}-${version}${env.VITRINE_BUILD_SUFFIX}-portable.${ext}
  # A folder for each run, or a command that ends would take away the files of a player that runs.
  unpackDirName: true
