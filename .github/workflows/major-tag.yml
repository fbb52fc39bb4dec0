name: Move the major tag

on:
  release:
    types: [released]

permissions: {}

# One run at a time, so that a slow one cannot move the tag back.
concurrency: major-tag

jobs:
  # This job runs the release's code, so it may not write.
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      actions: read
      contents: read
    outputs:
      major: ${{ steps.choose.outputs.major }}
      commit: ${{ steps.choose.outputs.commit }}
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      # The highest release wins, so that publishing a patch of an older minor does not move v1 back.
      - id: choose
        name: Choose the highest published release, if it has passed CI
        shell: bash
        env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
        run: |
          [[ "$TAG" =~ ^(v[0-9]+)(\.[0-9]+)+$ ]] || { echo "The release is not a version."; exit 0; }
          major="${BASH_REMATCH[1]}"
          released="$(gh release list --exclude-drafts --exclude-pre-releases --limit 1000 --json tagName --jq '.[].tagName')"
          highest="$(grep -E "^$major(\.[0-9]+)+$" <<< "$released" | sort --version-sort | tail -n 1)"
          commit="$(git rev-parse --verify "refs/tags/$highest^{commit}")"
          passed="$(gh run list --workflow ci.yml --event push --commit "$commit" --status success --json databaseId --jq length)"
          if [ "$passed" = 0 ]; then
            echo "::error::$major was not moved: CI has not passed for $highest. Run this job again when it has."
            exit 1
          fi
          git checkout --quiet --detach "$commit"
          printf 'major=%s\ncommit=%s\n' "$major" "$commit" >> "$GITHUB_OUTPUT"
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - id: bundle
        name: Check that its dist/ is built from its source
        if: steps.choose.outputs.commit != ''
        shell: bash
        run: |
          npm ci
          npm run bundle
          if [ -n "$(git status --porcelain --untracked-files=all -- dist schema)" ]; then
            echo "::error::The release has a stale dist/ or schema/. Run 'npm run bundle', commit, and release the next number."
            exit 1
          fi

  move:
    needs: verify
    if: needs.verify.outputs.commit != ''
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          # GitHub refuses the workflow's own token a push that changes the workflow files behind a tag.
          token: ${{ secrets.MAJOR_TAG_TOKEN || github.token }}
      - id: push
        name: Point the major tag at that release
        shell: bash
        env:
          MAJOR: ${{ needs.verify.outputs.major }}
          COMMIT: ${{ needs.verify.outputs.commit }}
        run: |
          git push --force origin "$COMMIT:refs/tags/$MAJOR" || {
            echo "::error::$MAJOR was not moved. Set the secret MAJOR_TAG_TOKEN to a token that may write contents and workflows."
            exit 1
          }
