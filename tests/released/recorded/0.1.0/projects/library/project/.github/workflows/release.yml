# Checks, tests, signs and publishes the provider when a version tag is pushed. README.md lists the settings it needs.
name: Release

"on":
  push:
    tags: ["v[0-9]*"]

permissions: {}

jobs:
  test:
    runs-on: ubuntu-latest
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install Specform
        env:
          SPECFORM_PACKAGE: ${{ vars.SPECFORM_PACKAGE }}
        run: |
          case "$SPECFORM_PACKAGE" in
            *://* | ./*) ;;
            *)
              echo "::error::Set the repository variable SPECFORM_PACKAGE to Specform's tarball or git URL, or a ./path."
              exit 1
              ;;
          esac
          npm install --prefix "$RUNNER_TEMP/specform" -- "$SPECFORM_PACKAGE"
          echo "$RUNNER_TEMP/specform/node_modules/.bin" >> "$GITHUB_PATH"
      - uses: hashicorp/setup-terraform@v3
        with:
          terraform_wrapper: false
      - run: specform check .
      - run: specform test .

  release:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install Specform
        env:
          SPECFORM_PACKAGE: ${{ vars.SPECFORM_PACKAGE }}
        run: |
          case "$SPECFORM_PACKAGE" in
            *://* | ./*) ;;
            *)
              echo "::error::Set the repository variable SPECFORM_PACKAGE to Specform's tarball or git URL, or a ./path."
              exit 1
              ;;
          esac
          npm install --prefix "$RUNNER_TEMP/specform" -- "$SPECFORM_PACKAGE"
          echo "$RUNNER_TEMP/specform/node_modules/.bin" >> "$GITHUB_PATH"
      - name: Build and sign
        env:
          SPECFORM_SIGNING_KEY: ${{ secrets.GPG_PRIVATE_KEY }}
          SPECFORM_SIGNING_PASSPHRASE: ${{ secrets.PASSPHRASE }}
        run: |
          SOURCE_DATE_EPOCH=$(git log -1 --format=%ct)
          export SOURCE_DATE_EPOCH
          specform release . --version "$GITHUB_REF_NAME" --out "$RUNNER_TEMP/release"
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          case "$GITHUB_REF_NAME" in *-*) prerelease=true ;; *) prerelease=false ;; esac
          gh release create "$GITHUB_REF_NAME" "$RUNNER_TEMP"/release/terraform-provider-* \
            --verify-tag --generate-notes --prerelease="$prerelease"
