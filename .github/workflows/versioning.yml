name: Versioning

on:
  pull_request:
    types: [opened, synchronize, reopened, edited, labeled, unlabeled]

permissions:
  contents: read
  pull-requests: write
  checks: write

jobs:
  versioning:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      # The checkout is only here so that a pull request is reviewed by its own bundle.
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./
