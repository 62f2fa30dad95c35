if(SPREAD_SANITIZE)
  # A finding must fail the test that makes it. The standard library checks its indexes too.
  add_compile_options(-fsanitize=${SPREAD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -O1 -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${SPREAD_SANITIZE})
endif()
