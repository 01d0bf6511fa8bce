# Warnings are errors. Other packages' headers count as system headers, and R's
# way of registering routines needs casts between function types.
CLINK_CPPFLAGS_SYSTEM = $(subst -I,-isystem ,$(CLINK_CPPFLAGS))
CXX17FLAGS = -O2 $(CLINK_CPPFLAGS_SYSTEM) -Wall -Wextra -Wpedantic -Wshadow \
  -Wno-cast-function-type -Werror
