#pragma once

#include <vector>

#include "cli/web/http_server.hpp"

namespace ptlink::cli {

/// The files of the folder `page`, as they were when the tool was built.
std::vector<SiteFile> page_files();

}  // namespace ptlink::cli
