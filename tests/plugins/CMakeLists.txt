add_subdirectory(ldap)
