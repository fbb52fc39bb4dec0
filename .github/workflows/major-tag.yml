name: Move the major tag

on:
  release:
    types: [released]

permissions:
  contents: write

concurrency:
  group: major-tag
  queue: max

jobs:
  move:
    runs-on: ubuntu-latest
    timeout-minutes: 5
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          # GitHub refuses the workflow's own token a push that changes the workflow files behind a tag.
          token: ${{ secrets.MAJOR_TAG_TOKEN || github.token }}
      # The highest release wins, so that publishing a patch of an older minor does not move v1 back.
      - name: Point the major tag at its highest release
        shell: bash
        env:
          TAG: ${{ github.event.release.tag_name }}
        run: |
          [[ "$TAG" =~ ^(v[0-9]+)(\.[0-9]+)+$ ]] || { echo "The release is not a version."; exit 0; }
          major="${BASH_REMATCH[1]}"
          highest="$(git tag --list --sort=version:refname | grep -E "^$major(\.[0-9]+)+$" | tail -n 1)"
          git push --force origin "refs/tags/$highest^{commit}:refs/tags/$major" || {
            echo "::error::$major was not moved. Set the secret MAJOR_TAG_TOKEN to a token that may write contents and workflows."
            exit 1
          }
