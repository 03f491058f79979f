set(check -P ${CMAKE_CURRENT_SOURCE_DIR}/check_includes.cmake)
add_test(NAME layout COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} ${check})

# The check itself must be able to fail: only the includes of ascii.hpp and checks.hpp are allowed.
set(tangled ${CMAKE_CURRENT_BINARY_DIR}/tangled)
file(WRITE ${tangled}/src/cli/c.cpp
     "#include \"memory_link/codec/checks.hpp\"\n#include \"memory_link/session/fence.hpp\"\n")
file(WRITE ${tangled}/src/k7/a.cpp
     "#include \"base/ascii.hpp\"\n#include <ptlink/protocol/events.hpp>\n")
file(WRITE ${tangled}/src/link/b.cpp "#include <k7/a.hpp>\n#include \"link/../k7/b.hpp\"\n")
file(WRITE ${tangled}/include/ptlink/k7.hpp "#include \"k7/private.hpp\"\n")
add_test(NAME layout_tangle COMMAND ${CMAKE_COMMAND} -DROOT=${tangled} ${check})
set_tests_properties(layout_tangle PROPERTIES
  PASS_REGULAR_EXPRESSION "k7/private.*session/fence.*ptlink/protocol/events.*k7/a[.]hpp.*k7/b[.]hpp"
  FAIL_REGULAR_EXPRESSION "ascii|checks")
