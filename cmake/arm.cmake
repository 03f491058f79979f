# Cross-compiles for 32-bit ARM Linux, as on a Raspberry Pi, with Debian's packages alone. The
# compiler finds the host's header-only libraries by itself.

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR arm)
set(CMAKE_C_COMPILER arm-linux-gnueabihf-gcc)
set(CMAKE_CXX_COMPILER arm-linux-gnueabihf-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-arm -L /usr/arm-linux-gnueabihf)
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)  # Notes about linking with code from before GCC 7.

# GoogleTest is built from Debian's copy of its sources.
set(CMAKE_DISABLE_FIND_PACKAGE_GTest TRUE)
set(FETCHCONTENT_SOURCE_DIR_GOOGLETEST /usr/src/googletest CACHE PATH "GoogleTest's sources")
