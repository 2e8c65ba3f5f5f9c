name: Test and build

on:
  push:
    branches: [main]
    tags: ["v[0-9]*"]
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
          # In Debian 12, since a Linux build runs only on systems as new as its own.
          - {os: ubuntu-24.04, container: "python:3.11-bookworm", python: .venv/bin/python}
          - {os: windows-latest, python: .venv/Scripts/python}
          - {os: macos-15, python: .venv/bin/python} # Apple silicon
          - {os: macos-15-intel, python: .venv/bin/python}
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        if: runner.os != 'Linux'
        with:
          python-version: "3.11"

      - name: Check that the tag is the program's version
        if: github.ref_type == 'tag'
        run: |
          version=$(python -c "from lhfa_core.version import __version__; print(__version__, end='')")
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but lhfa_core/version.py says $version."
            exit 1
          fi

      - name: Install Qt's system libraries and a virtual screen
        if: runner.os == 'Linux'
        run: |
          libraries=$(cd packaging && python -c "import start; print(*start.QT_LIBRARIES.values())")
          apt-get update
          echo "$libraries" | xargs apt-get install -y xvfb xauth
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
          apt-get install -y ./dist/*.deb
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

      - uses: actions/upload-artifact@v7
        with:
          name: installer-${{ runner.os }}-${{ runner.arch }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.dmg

  release:
    if: github.ref_type == 'tag'
    needs: installer
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: installer-*
          merge-multiple: true
          path: installers
      - name: Attach the installers to a draft release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          case $(gh release view "$GITHUB_REF_NAME" --json isDraft --jq .isDraft || true) in
            true) gh release upload "$GITHUB_REF_NAME" installers/* --clobber ;;
            false) echo "::error::$GITHUB_REF_NAME is published, so its files stay."; exit 1 ;;
            *) gh release create "$GITHUB_REF_NAME" installers/* --draft --verify-tag \
                 --title "Lake Heat Flux Analyzer ${GITHUB_REF_NAME#v}" --notes "" ;;
          esac
