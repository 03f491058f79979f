# shellcheck shell=bash
# Sourced by the scripts here and by .ci/run. It moves to the top of the checkout.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
export CMAKE_BUILD_PARALLEL_LEVEL=$jobs CTEST_PARALLEL_LEVEL=${CTEST_PARALLEL_LEVEL:-$jobs}

# git is for fetching a library that an older release has in too old a version.
# shellcheck disable=SC2034
{
  tool_packages=(g++ cmake ninja-build git ca-certificates pkg-config
    libasio-dev libfmt-dev nlohmann-json3-dev libcpp-httplib-dev)
  test_packages=("${tool_packages[@]}" libgtest-dev libgmock-dev ser2net
    python3 libmodbus-dev mbpoll zsh mandoc groff-base)
  lint_packages=("${test_packages[@]}" libbenchmark-dev
    clang-16 libclang-rt-16-dev clang-format-16 clang-tidy-16 shellcheck black flake8 mypy)
  # Debian starts the broker as a service, so only .ci/run installs these.
  mqtt_packages=(mosquitto mosquitto-clients)
  browser_packages=(chromium chromium-driver python3-selenium)
}

heading() {
  printf '\n== %s\n' "$*"
}

die() {
  echo "$*" >&2
  exit 1
}

# Installs those of the given Debian packages that are missing, saying which first. Other systems
# are told what is needed, and go on if they have the build tools.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu. Please install your system's equivalents of:"
    echo "  $*"
    echo "CMake fetches the libraries among them if they are missing."
    local program
    for program in cmake ninja "${CXX:-c++}"; do
      command -v "$program" >/dev/null || die "$program is missing."
    done
    return
  fi

  local package missing=()
  for package in "$@"; do
    if ! dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null |
      grep -x installed >/dev/null; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0

  heading "Installing ${missing[*]}"
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if ((EUID != 0)); then
    command -v sudo >/dev/null || die "There is no sudo. As root, run: apt-get install ${missing[*]}"
    as_root=(sudo "${as_root[@]}")
  fi
  # One broken third-party source fails the update, although the packages needed here are listed.
  "${as_root[@]}" apt-get update -qq || echo "Going on with the package lists as they are."
  "${as_root[@]}" apt-get install -qq --yes --no-install-recommends "${missing[@]}"
}
