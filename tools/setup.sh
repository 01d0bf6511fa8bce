#!/usr/bin/env bash
# Installs what is missing for `test` (the demo and the tests), `dev` (also the
# linters, vignettes and manual) or `platforms` (also other compilers, which
# need root). The Makefile calls it, and sets the paths.
#
# Debian's built packages come first, since compiling igraph takes minutes.
# Without root they are unpacked under $GRAPHVEIL_CACHE instead of installed.
# Whatever is still missing comes from CRAN.
set -euo pipefail
group=$1
cache=$GRAPHVEIL_CACHE
mkdir -p "$cache/library"

have() { command -v "$1" >/dev/null; }

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
private=()
if [ "$(id -u)" != 0 ]; then
  if have sudo && sudo -n true 2>/dev/null; then
    apt=(sudo "${apt[@]}")
  else
    private=(-o "Dir::State::lists=$cache/apt/lists" -o "Dir::Cache=$cache/apt"
      -o Debug::NoLocking=1)
  fi
fi

updated=
from_debian() {
  [ $# -gt 0 ] && have apt-get || return 0
  mkdir -p "$cache/apt/lists/partial" "$cache/apt/archives/partial"
  [ -n "$updated" ] || "${apt[@]}" "${private[@]}" update || return 0
  updated=yes
  local name found=()
  for name in "$@"; do
    if apt-cache "${private[@]}" show "$name" >/dev/null 2>&1; then found+=("$name"); fi
  done
  [ ${#found[@]} -gt 0 ] || return 0
  echo "Getting from Debian: ${found[*]}"
  "${apt[@]}" "${private[@]}" ${private:+--download-only} install -y \
    --no-install-recommends "${found[@]}" >/dev/null || return 0
  for name in "$cache"/apt/archives/*.deb; do
    [ -e "$name" ] || continue
    dpkg-deb -x "$name" "$cache/debian"
    rm "$name"
  done
}

if ! have Rscript || ! have g++; then
  [ ${#private[@]} -gt 0 ] || from_debian r-base-dev
  if ! have Rscript; then
    echo "R is not installed. It needs root on Debian: apt-get install r-base-dev" >&2
    exit 1
  fi
fi

if [ "$group" = dev ]; then
  tools=()
  for tool in pandoc qpdf tidy clang-format clang-tidy; do
    have "$tool" || tools+=("$tool")
  done
  have checkbashisms || tools+=(devscripts)
  have texi2dvi || tools+=(texinfo)
  { have kpsewhich && kpsewhich ptmr8t.tfm >/dev/null && kpsewhich textcomp.sty >/dev/null; } ||
    tools+=(texlive-latex-base texlive-latex-recommended texlive-fonts-recommended)
  from_debian "${tools[@]}"
fi

if [ "$group" = platforms ]; then
  tools=()
  for tool in clang-14 libc++-14-dev libc++abi-14-dev g++-mingw-w64-x86-64-posix \
    libz-mingw-w64-dev wine wine64 g++-aarch64-linux-gnu qemu-user; do
    dpkg -s "$tool" >/dev/null 2>&1 || tools+=("$tool")
  done
  from_debian "${tools[@]}"
fi

[ -e /usr/include/zlib.h ] || [ ${#private[@]} -gt 0 ] || from_debian zlib1g-dev

# The tests skip a locale that is missing, so a failure here stops nothing.
# tools/test.R finds these in the cache, which needs no root.
locales=(tr_TR de_DE en_US)
count=$(locale -a 2>/dev/null | grep -ciE '^(tr_TR|de_DE|en_US)\.utf-?8$' || true)
if [ "$count" -lt ${#locales[@]} ] && [ ! -d "$cache/locales" ] && have localedef; then
  export I18NPATH=$cache/debian/usr/share/i18n:/usr/share/i18n
  [ -e /usr/share/i18n/locales/tr_TR ] || [ -e "${I18NPATH%:*}/locales/tr_TR" ] ||
    from_debian locales
  draft=$(mktemp -d "$cache/locales.XXXXXX")
  for name in "${locales[@]}"; do
    localedef -i "$name" -f UTF-8 "$draft/$name.UTF-8" || { rm -r "$draft"; break; }
  done
  [ ! -d "$draft" ] || mv "$draft" "$cache/locales"
fi

missing=$(Rscript tools/packages.R missing "$group")
[ -n "$missing" ] || exit 0
# Debian's builds suit only Debian's R.
if [ "$(Rscript -e 'cat(R.home())')" = /usr/lib/R ]; then
  mapfile -t names < <(tr '[:upper:]' '[:lower:]' <<<"$missing" | sed 's/^/r-cran-/')
  from_debian "${names[@]}"
fi
Rscript tools/packages.R install "$group"
