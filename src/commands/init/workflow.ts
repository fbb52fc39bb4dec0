import { LARGE_CHANGE_FILES } from '../../base/large-change.js';
import { ACTION_REFERENCE } from '../../report/links.js';

export const WORKFLOW = `name: Versioning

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
    steps:
      - uses: ${ACTION_REFERENCE}
        with:
          apply-fix-max-files: ${LARGE_CHANGE_FILES} # Used once you turn apply-fix on.
`;
