name: Tests on Windows
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  unit:
    runs-on: windows-2022
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install the ffmpeg that makes the tests' media
        run: choco install ffmpeg --yes --no-progress
      - name: Run the linter, the type checker and the unit tests
        run: npm test
