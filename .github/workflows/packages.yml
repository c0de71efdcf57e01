name: Packages
on:
  push:
    branches: [main]
  workflow_dispatch:
permissions:
  contents: read
jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 100
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm run package

      - name: Install, play and remove the .deb, and play the AppImage
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends xvfb libfuse2 ./release/*.deb
          xvfb-run -a node scripts/packaging/smoke-test.js vitrine
          sudo apt-get remove -y vitrine
          test ! -e /opt/Vitrine
          xvfb-run -a node scripts/packaging/smoke-test.js ./release/*.AppImage

      - name: Install, play and remove the installer, and play the portable program
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          Start-Process -Wait (Get-Item release\*-setup.exe).FullName '/S'
          & "$env:ProgramFiles\Vitrine\bin\vitrine.cmd" --version
          node scripts/packaging/smoke-test.js "$env:ProgramFiles\Vitrine\Vitrine.exe"
          Start-Process -Wait "$env:ProgramFiles\Vitrine\Uninstall Vitrine.exe" '/S'
          node scripts/packaging/smoke-test.js (Get-Item release\*-portable.exe).FullName

      - name: Boot the .deb as a kiosk, on Debian 12 and 13
        if: runner.os == 'Linux'
        run: sudo env "PATH=$PATH" VITRINE_DEB="$(echo release/*.deb)" npm run test:boot

      - uses: actions/upload-artifact@v4
        with:
          name: vitrine-${{ runner.os }}
          path: |
            release/*.deb
            release/*.AppImage
            release/*.exe
