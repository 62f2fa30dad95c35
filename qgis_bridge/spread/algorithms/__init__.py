"""The Processing algorithms. They read, call the library and write; every decision about points is the library's."""
