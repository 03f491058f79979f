#!/usr/bin/env bash
# Uses ptlink as a stranger would, from a project outside the checkout.
#
#   tests/packaging/run.sh [CHECK...]     with no CHECK, all of them
#
# These take what scripts/test.sh built, and are quick:
#   headers        each public header compiles alone
#   installed      find_package and pkg-config on the static libraries, in a moved prefix; a plug-in;
#                  a project in C
#   hosts          programs with another Asio, with Boost.Asio, and with none
#   deb            the package has the right dependencies and the docs; its tool, man page and
#                  completion work
# These build the libraries again:
#   shared         like `installed`, with shared libraries
#   subdirectory   add_subdirectory
#   fetch          FetchContent from a local git URL
#   protocol       ptlink::protocol built, installed and used with no Asio

# shellcheck source=scripts/common.sh
source "$(dirname "$0")/../../scripts/common.sh"

install_packages "${tool_packages[@]}" pkg-config dpkg-dev file libboost-dev zsh man-db

checkout=$PWD
release=$checkout/build/release
compiler=${CXX:-c++}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r tests/packaging/{,c_}consumer "$scratch"
cp examples/c/sim_test.c "$scratch/c_consumer"
export CMAKE_GENERATOR=Ninja

# Runs a command, and shows its output only if it fails.
quietly() {
  "$@" >"$scratch/log" 2>&1 || { cat "$scratch/log"; die "Failed: $*"; }
}

# build SOURCE DIRECTORY [CMAKE_ARGUMENT...]
build() {
  quietly cmake -S "$1" -B "$2" "${@:3}"
  quietly cmake --build "$2"
}

# Installs the build in $1 somewhere, and moves it to ./prefix.
install_and_move() {
  quietly cmake --install "$1" --prefix "$PWD/first"
  mv first prefix
  if grep -rIl -e "$checkout" -e "$PWD" prefix; then
    die "These installed files hold absolute paths."
  fi
}

# Builds the consumer in ./app with the given CMake arguments, and runs its programs.
consume() {
  build "$scratch/consumer" app -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@"
  local program
  while read -r program; do
    quietly "$program"
  done < <(find app -maxdepth 1 -type f -executable)
  if grep "\"command\".*$scratch/consumer/" app/compile_commands.json |
    sed 's/ -fPIC//; s/ -Dplugin_EXPORTS//' | grep -E ' -(W|O|f|D)'; then
    die "Flags leaked into the consumer."
  fi
}

# consume_by_pkg_config SOURCE MODULE...
consume_by_pkg_config() {
  local flags libraries compile=("$compiler" -std=c++20)
  [[ $1 != *.c ]] || compile=("${CC:-cc}" -std=c99 -Wall -Wextra -Wpedantic -Werror)
  libraries=$(dirname "$(find "$PWD/prefix" -name pkgconfig)")
  flags=$(PKG_CONFIG_PATH=$libraries/pkgconfig pkg-config --cflags --libs "${@:2}")
  # shellcheck disable=SC2086
  quietly "${compile[@]}" "$scratch/$1" -o by_pkg_config $flags
  LD_LIBRARY_PATH=$libraries quietly ./by_pkg_config
}

consume_installed() {
  install_and_move "$1"
  quietly prefix/bin/ptlink --port sim ping
  consume -DCMAKE_PREFIX_PATH="$PWD/prefix"
  consume_by_pkg_config consumer/terminal.cpp ptlink ptlink-sim
  consume_by_pkg_config consumer/plc.cpp ptlink-k7 ptlink-k7-sim

  build "$scratch/c_consumer" c_app -DCMAKE_PREFIX_PATH="$PWD/prefix"
  quietly c_app/sim_test
  consume_by_pkg_config c_consumer/sim_test.c ptlink-c
  quietly "$checkout/tests/c/check_exports.sh" nm "$(find prefix -name libptlink_c.so.1)"
}

# consume_subproject HOW SOURCE
consume_subproject() {
  consume -DHOW="$1" -DPTLINK_SOURCE="$2"
  if grep -E '^(GTest|nlohmann_json|benchmark)_DIR|^CMAKE_BUILD_TYPE:STRING=.' \
    app/CMakeCache.txt; then
    die "The subproject needs more than Asio and fmt, or sets the build type."
  fi
  if grep -E '"file": "[^"]*/(tests|examples|src/cli)/' app/compile_commands.json; then
    die "The subproject builds more than the libraries."
  fi
  quietly cmake --install app --prefix "$PWD/prefix"
  [[ ! -e prefix ]] || die "The subproject installs files."
}

check_headers() {
  quietly cmake --install "$release" --prefix "$PWD/prefix"
  if grep -rE --include='*.hpp' 'include <[a-z_/]+\.h>|experimental' prefix/include/ptlink; then
    die "Public headers must use neither the system's headers nor experimental ones."
  fi
  find prefix/include/ptlink -name '*.hpp' -printf '#include <ptlink/%P>\0' |
    xargs -0 -n 1 -P "$jobs" bash -c \
      "$compiler -std=c++20 -Wall -Wextra -Wpedantic -Werror -Iprefix/include -fsyntax-only -xc++ - <<<\"\$0\""
}

check_installed() {
  consume_installed "$release"
}

# fails_to_compile MESSAGE ARGUMENT...
fails_to_compile() {
  if "$compiler" -std=c++20 -fsyntax-only "${@:2}" >"$scratch/log" 2>&1; then
    die "This should not compile: ${*:2}"
  fi
  grep -F "$1" "$scratch/log" >/dev/null || { cat "$scratch/log"; die "It should say: $1"; }
}

check_hosts() {
  install_and_move "$release"
  local flags
  read -ra flags < <(PKG_CONFIG_PATH=$(find "$PWD/prefix" -name pkgconfig) \
    pkg-config --cflags --libs ptlink-k7-sim)

  # Like a later release, this Asio has another version number, and its classes another layout.
  mkdir other
  cp -r "$(sed -n 's/^PTLINK_ASIO_INCLUDE_DIR:PATH=//p' "$release/CMakeCache.txt")/asio" other
  sed -i 's/^#define ASIO_VERSION .*/#define ASIO_VERSION 999900/' other/asio/version.hpp
  sed -i 's/^  execution_context& owner_;/  char more_[256] = {};\n&/' other/asio/execution_context.hpp
  grep -F more_ other/asio/execution_context.hpp >/dev/null || die "Asio's layout was not changed."
  quietly "$compiler" -std=c++20 -Iother "$scratch/consumer/own_asio.cpp" -o own "${flags[@]}"
  quietly timeout 60 ./own
  fails_to_compile "built with another version of Asio" -Iother -Iprefix/include \
    "$checkout/examples/counter.cpp"

  # Neither our headers nor our libraries may bring in a standalone Asio, or any fmt.
  mkdir -p spoilt/asio/detail
  echo '#error Asio was included' >spoilt/asio/detail/config.hpp
  quietly "$compiler" -std=c++20 -Ispoilt -DUSE_BOOST "$scratch/consumer/own_asio.cpp" -o boost \
    "${flags[@]}"
  quietly timeout 60 ./boost
  nm --demangle boost >symbols
  if grep -m 3 -E '[ <(](asio::|fmt::|asio_detail)' symbols; then
    die "The linker could mix these up with a program's own."
  fi

  fails_to_compile "fraction is cut off" -Werror -Iprefix/include -xc++ - \
    <<<$'#include <ptlink/protocol.hpp>\nauto numeral = ptlink::Numeral::from(23.7);'
}

# Fails unless each library that the programs and libraries under ./root need is there too, or
# comes from a package that the dependencies $1 name.
depends_on_its_libraries() {
  local needed owners
  needed=$(find root/usr/bin root/usr/lib -type f \( -executable -o -name '*.so.*' \) \
    -exec objdump -p {} + | awk '$1 == "NEEDED" { print $2 }' | sort -u)
  [[ $needed == *libc.so* ]] || die "The needed libraries could not be listed."
  local library
  for library in $needed; do
    [[ -z $(find root -name "$library") ]] || continue
    owners=$(dpkg-query --search "*/$library" | cut -d: -f1)
    grep -qxFf <(echo "$owners") <(tr -s ', ' '\n' <<<"$1") ||
      die "The package does not depend on the one that has $library."
  done
}

# Fails unless the control files in ./control announce each shared library under ./root.
announces_its_libraries() {
  grep -qx 'activate-noawait ldconfig' control/triggers || die "ldconfig is not triggered."
  local library
  while read -r library; do
    grep -q "^${library%%.so*} " control/shlibs || die "The shlibs file lacks $library."
  done < <(find root -type f -name '*.so.*' -printf '%f\n')
}

# Fails unless the docs under ./root are whole, and man, bash and zsh find what is theirs.
carries_its_docs() {
  local share=$PWD/root/usr/share
  quietly diff -r "$checkout/docs" "$share/doc/ptlink/docs"
  quietly cmp "$checkout/README.md" "$share/doc/ptlink/README.md"
  quietly cmp "$checkout/LICENSE" "$share/doc/ptlink/copyright"
  quietly cmake -DROOT="$share/doc/ptlink" -P "$checkout/tests/docs/check_links.cmake"

  [[ $(man -M "$share/man" -w ptlink) == *.gz ]] || die "There is no compressed man page."
  man -M "$share/man" ptlink | grep -F 'ptlink k7 read' >/dev/null || die "The man page is cut short."

  local try=("$checkout/tests/cli/generate/shell_test.sh" "$PWD/root/usr/bin/ptlink")
  quietly "${try[@]}" bash "$share/bash-completion/completions/ptlink"
  quietly "${try[@]}" zsh "$share/zsh/vendor-completions/_ptlink"
}

check_deb() {
  quietly cpack --config "$release/CPackConfig.cmake" -B .
  local depends
  depends=$(dpkg-deb --field ptlink_*.deb Depends)
  echo "Depends: $depends"
  [[ $depends == *libasio-dev* ]] || die "The package does not depend on libasio-dev."
  dpkg-deb --extract ptlink_*.deb root
  dpkg-deb --control ptlink_*.deb control
  depends_on_its_libraries "$depends"
  announces_its_libraries
  carries_its_docs
  root/usr/bin/ptlink --version | grep -F "$(dpkg-deb --field ptlink_*.deb Version)"
  quietly root/usr/bin/ptlink --port sim ping
}

check_shared() {
  build "$checkout" library -DBUILD_SHARED_LIBS=ON -DCMAKE_BUILD_TYPE=None \
    -DPTLINK_BUILD_TESTS=OFF -DPTLINK_BUILD_EXAMPLES=OFF
  consume_installed library
  ldd prefix/bin/ptlink | grep -F "$PWD/prefix/" >/dev/null || die "The tool is not linked to the prefix."
}

check_subdirectory() {
  consume_subproject add_subdirectory "$checkout"
}

check_fetch() {
  git init --quiet --initial-branch=release origin
  cp -r "$checkout"/{CMakeLists.txt,cmake,include,src} origin
  git -C origin add .
  git -C origin -c user.name=ptlink -c user.email=ptlink@localhost commit --quiet -m Release
  consume_subproject FetchContent "$PWD/origin"
}

check_protocol() {
  # CMake is kept from finding or fetching Asio, and the file that all its headers include is spoilt.
  mkdir -p spoilt/asio/detail
  echo '#error Asio was included' >spoilt/asio/detail/config.hpp
  local no_asio=("-DCMAKE_IGNORE_PATH=/usr/include;/usr/local/include;/include"
    -DFETCHCONTENT_FULLY_DISCONNECTED=ON -DCMAKE_CXX_FLAGS="-I$PWD/spoilt")
  build "$checkout" library -DPTLINK_PROTOCOL_ONLY=ON -DCMAKE_BUILD_TYPE=None "${no_asio[@]}"
  install_and_move library
  consume -DCMAKE_PREFIX_PATH="$PWD/prefix" -DCOMPONENTS=protocol "${no_asio[@]}"
  consume_by_pkg_config consumer/codec.cpp ptlink-protocol

  # The same from a full installation, whose other components must then be refused.
  rm -r app prefix
  install_and_move "$release"
  consume -DCMAKE_PREFIX_PATH="$PWD/prefix" -DCOMPONENTS=protocol "${no_asio[@]}"
  if cmake app -DCOMPONENTS=sim >/dev/null 2>&1; then
    die "ptlink::sim was found without Asio."
  fi
}

[[ -d $release ]] || die "Run scripts/test.sh first."
(($# > 0)) || set -- headers installed hosts deb shared subdirectory fetch protocol
for check in "$@"; do
  declare -F "check_$check" >/dev/null || die "There is no check called $check."
  heading "Packaging: $check"
  mkdir "$scratch/$check"
  cd "$scratch/$check"
  "check_$check"
done
echo "packaging: $# passed, 0 failed"
