target_sources(ptlink_protocol PRIVATE
  attempt.cpp
  describe.cpp
  diagnosis.cpp
  job.cpp
  line.cpp
  memory_link_session.cpp
  plan.cpp
  recovery.cpp
  verify.cpp)
