#include <ptlink/client/blocking_client.hpp>
#include <ptlink/client/client.hpp>
