logond_add_layer(logon
  SOURCES admissions.cpp audit.cpp audit_file.cpp bootstrap.cpp conversations.cpp delegation.cpp
          failure_counter.cpp failure_gate.cpp housekeeper.cpp identity_from.cpp lockout.cpp
          logon_manager.cpp password_chain.cpp password_resets.cpp recent_uses.cpp session_rules.cpp
          sessions.cpp tenant.cpp users.cpp
  PUBLIC logond_host
  PRIVATE Boost::json)
