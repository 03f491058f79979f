target_sources(ptlink_protocol PRIVATE
  attempt.cpp
  describe.cpp
  diagnosis.cpp
  fence.cpp
  gateway_filter.cpp
  job.cpp
  line.cpp
  memory_link_session.cpp
  open_requests.cpp
  plan.cpp
  receiving.cpp
  reconnection.cpp
  recovery.cpp
  sending.cpp
  settling.cpp
  timeout_guard.cpp
  verify.cpp)
