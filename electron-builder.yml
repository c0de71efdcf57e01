appId: org.vitrine.player
productName: Vitrine
directories:
  output: release
  buildResources: assets
files:
  - dist/**
  - '!dist/cli.cjs'
asarUnpack:
  - node_modules/@ffmpeg-installer/**
  - node_modules/@ffprobe-installer/**
  - node_modules/@serialport/bindings-cpp/prebuilds/**
  - node_modules/node-hid/prebuilds/**
npmRebuild: false
linux:
  target: dir
  category: AudioVideo
win:
  target: dir
