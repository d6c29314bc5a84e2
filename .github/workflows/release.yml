name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  # Nothing is published unless both packages pass.
  test:
    runs-on: ubuntu-latest
    env:
      CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - uses: mamba-org/setup-micromamba@v3
      - name: The tag names the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./deno.json").version')"
      - run: npm test
      - run: npx deno task test:std
      - run: npx deno task build:npm
      - name: The package names this repository, as provenance requires
        working-directory: npm
        run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm run test:matrix -- npm
      - run: npm pack ./npm
      - uses: actions/upload-artifact@v7
        with:
          name: tarball
          path: "*.tgz"
          if-no-files-found: error

  # A job for each registry, so that the one that failed can be run again alone.
  jsr:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - run: node scripts/install.mjs
      - run: npx deno publish

  npm:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      id-token: write
    steps:
      # Trusted publishing needs npm 11.5.1 or later, which comes with Node 24.
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          package-manager-cache: false
      - uses: actions/download-artifact@v8
        with:
          name: tarball
      - run: npm publish ./*.tgz --access public --provenance
