name: Standard Versioning
description: Reviews .NET pull requests against The Standard's versioning rules and proves the next version from the code.
branding:
  icon: tag
  color: blue

inputs:
  github-token:
    description: Reads the repository, and writes whatever its permissions allow.
    default: ${{ github.token }}
  config-file:
    description: Path of the configuration, which is read from the base. Empty is .github/standard-versioning.yml.
    default: ''
  fail-on:
    description: The lowest severity that fails the job. One of error, warning and never.
    default: error
  comment:
    description: When to comment on a pull request. One of always, on-findings and never.
    default: always
  suggestions:
    description: Post a review with inline comments and one-click suggestions.
    default: 'true'
  check-run:
    description: Create a check run with annotations.
    default: 'true'
  apply-label:
    description: 'Label the pull request with its kind, such as "change: model".'
    default: 'false'
  apply-fix:
    description: 'Commit the repairs of fix to a pull request when someone with write permission adds the label "versioning: apply-fix".'
    default: 'false'
  apply-fix-max-files:
    description: The most files that apply-fix may change in its commit. A larger repair is given as a patch. Empty means no limit.
    default: ''
  release:
    description: Create the tag and the GitHub release when the run is on a release branch.
    default: 'false'
  skip-build-releases:
    description: Make no release when nothing that ships has changed since the last one.
    default: 'false'
  release-draft:
    description: Create the GitHub release as a draft, so that files can be attached before it is published.
    default: 'false'
  release-pull-request:
    description: On a release branch, keep one open pull request that declares the next version.
    default: 'false'
  release-branches:
    description: Globs for the branches that may release, besides the default branch, separated by commas or lines.
    default: main, master, release/**, releases/**
  capabilities:
    description: Write the JSON document of what each version supports.
    default: 'false'
  current-version:
    description: Replaces the number of the last release, such as v1.2.3.4.
    default: ''

outputs:
  change-type:
    description: The kind of this change. One of model, service, fix and build.
  release-type:
    description: The kind of everything since the last release, this change included.
  current-version:
    description: The last release, such as v1.2.3.4.
  next-version:
    description: The next release, such as v2.0.0.0.
  next-version-number:
    description: The next release without its v, such as 2.0.0.0.
  preview-version:
    description: A pre-release of the next version for this pull request or commit, such as 2.0.0.0-pr.42.3.
  conclusion:
    description: One of success, failure and skipped.
  error-count:
    description: The number of errors.
  warning-count:
    description: The number of warnings.
  report-path:
    description: The file that holds the JSON report.
  sarif-path:
    description: The file that holds the findings as SARIF 2.1.0.
  capabilities-path:
    description: The file that holds the capabilities. Empty unless the input capabilities is true.
  patch-path:
    description: The file that holds the repairs of apply-fix as a patch. Empty unless they could not be committed.
  released:
    description: Whether release-commit got its tag and release, in this run or an earlier one. Either true or false.
  release-id:
    description: The id of the GitHub release. Empty unless released is true.
  release-commit:
    description: The commit that the release is of. Empty unless released is true.
  release-pull-request:
    description: The number of the open release pull request. Empty when there is none, or the input of this name is false.
  packages:
    description: A JSON array with the kinds, versions, tag and release state of each package.

runs:
  using: node24
  main: dist/action/index.js
