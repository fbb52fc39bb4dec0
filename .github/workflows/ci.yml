name: CI

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      # For `npm run test:dotnet`, which .ci/run leaves out where there is no SDK.
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - name: Install actionlint
        run: |
          GOBIN="$RUNNER_TEMP/bin" go install github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
          echo "$RUNNER_TEMP/bin" >> "$GITHUB_PATH"
          echo REQUIRE_ACTIONLINT=1 >> "$GITHUB_ENV"
      - run: bash .ci/run
      - name: Report coverage
        run: |
          {
            echo '| Covered | Percent |'
            echo '| --- | --- |'
            jq -r '.total | ("lines", "branches", "functions") as $key | "| \($key) | \(.[$key].pct) |"' coverage/coverage-summary.json
          } >> "$GITHUB_STEP_SUMMARY"

  # The committed bundles, as a user on Windows gets them. The other tests need links, file modes or a POSIX shell.
  windows:
    runs-on: windows-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - run: npm run demo
      - run: npm ci
      - run: npx vitest run test/cli/bundle.test.ts test/action/bundle.test.ts test/action/story.test.ts
