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
npmRebuild: false
linux:
  target: dir
  category: AudioVideo
win:
  target: dir
