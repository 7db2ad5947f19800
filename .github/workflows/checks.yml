# This passes actionlint, but it has never run on GitHub.
name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    # .ci/run installs Debian's packages, as root.
    container: python:${{ matrix.python }}-bookworm
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run
        env:
          # The reference data is not in this repository, so the tests that need it are skipped.
          FAULTCAST_REFERENCE: none

  image:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - run: docker build --tag faultcast .
      - name: Start the image, and ask it for the page
        run: |
          FAULTCAST_PASSWORD=$(openssl rand -hex 16)
          export FAULTCAST_PASSWORD
          docker run --detach --name faultcast --publish 127.0.0.1:8050:8050 --env FAULTCAST_PASSWORD faultcast
          curl --fail --retry 30 --retry-delay 2 --retry-all-errors http://127.0.0.1:8050/health
          curl --fail --user "ci:$FAULTCAST_PASSWORD" --output /dev/null http://127.0.0.1:8050/
          test "$(curl --output /dev/null --write-out '%{http_code}' http://127.0.0.1:8050/)" = 401
      - name: Stop it cleanly
        run: |
          docker stop faultcast
          test "$(docker inspect --format '{{.State.ExitCode}}' faultcast)" = 0
      - if: failure()
        run: docker logs faultcast
