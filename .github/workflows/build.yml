name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  installer:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: ubuntu-22.04, python: .venv/bin/python}
          - {os: windows-latest, python: .venv/Scripts/python}
          - {os: macos-latest, python: .venv/bin/python}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"

      - name: Install Qt's system libraries and a virtual screen
        if: runner.os == 'Linux'
        run: |
          libraries=$(cd packaging && python -c "import start; print(*start.QT_LIBRARIES.values())")
          sudo apt-get update
          echo "$libraries" | xargs sudo apt-get install -y xvfb
      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis -y

      - name: Test
        run: python packaging/start.py test
      - name: Build
        run: |
          python packaging/start.py dev
          ${{ matrix.python }} packaging/make_installers.py

      - name: Install and self-test on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get install -y ./dist/*.deb
          lhfa --version
          xvfb-run -a lhfa-gui --self-test
      - name: Install and self-test on Windows
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item dist/*-setup.exe).FullName -ArgumentList /S -Wait
          $folder = "$env:LOCALAPPDATA/Programs/Lake Heat Flux Analyzer"
          & "$folder/lhfa.exe" --version
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          $test = Start-Process "$folder/lhfa-gui.exe" -ArgumentList --self-test -Wait -PassThru -RedirectStandardError self-test.log
          Get-Content self-test.log
          exit $test.ExitCode
      - name: Install and self-test on macOS
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -mountpoint "$RUNNER_TEMP/image"
          app="Lake Heat Flux Analyzer.app"
          ditto "$RUNNER_TEMP/image/$app" "/Applications/$app"
          "/Applications/$app/Contents/MacOS/lhfa" --version
          "/Applications/$app/Contents/MacOS/lhfa-gui" --self-test

      - uses: actions/upload-artifact@v4
        with:
          name: installer-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.dmg
