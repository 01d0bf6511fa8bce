# Builds the C++ for other platforms, and compares their seeded output with this
# machine's. `make platforms` runs it in a scratch folder, with ROOT set.

SRC := $(ROOT)/src
HERE := $(ROOT)/tools/platforms
INCLUDES := $(shell Rscript -e 'cat(paste0("-isystem", c(R.home("include"), \
  file.path(find.package(c("Rcpp", "RcppEigen")), "include"))))')
FLAGS := -std=c++17 -pthread -DNDEBUG -DEIGEN_DONT_VECTORIZE -I$(SRC) $(INCLUDES) \
  -Wall -Wextra -Wno-cast-function-type -Werror
ENTRIES := $(basename $(shell sed -n 's/^OBJECTS = //p' $(SRC)/Makevars.win))
PROBE := $(HERE)/probe.cpp $(SRC)/base-algebra.cpp $(SRC)/base-disk.cpp \
  $(SRC)/base-eigenvalues.cpp

CLANG := clang++-14 -stdlib=libc++
MINGW := x86_64-w64-mingw32-g++-posix
WINE := WINEPREFIX="$(GRAPHVEIL_CACHE)/wine" WINEDEBUG=-all wine

# How each platform builds the probe, and runs it. Debian has no zlib for ARM
# among its cross packages.
native_build = g++ -O2 $(FLAGS) $(PROBE) -lz
clang_build = $(CLANG) -O2 $(FLAGS) $(PROBE) -lz
windows_build = $(MINGW) -O2 -static $(FLAGS) $(PROBE) -lz
windows-O0_build = $(MINGW) -O0 -static $(FLAGS) $(PROBE) -lz
arm_build = aarch64-linux-gnu-g++ -O2 -static -DWITHOUT_FILES $(FLAGS) $(PROBE)
windows_run = $(WINE)
windows-O0_run = $(WINE)
arm_run = qemu-aarch64

OTHERS := clang windows windows-O0 arm

.PHONY: all
.SECONDARY:
.DELETE_ON_ERROR:

all: $(OTHERS:%=%/same) windows/unaligned windows-O0/unaligned \
  $(ENTRIES:%=clang/%.checked) $(ENTRIES:%=windows/%.o)
	@echo "Seeded output is the same on: $(OTHERS)"

%/probe.exe:
	@mkdir -p $*
	@echo "Building for $*"
	@$($*_build) -o $@

%/output: %/probe.exe
	cd $* && $($*_run) ./probe.exe >printed && tr -d '\r' <printed >output

# Wine sets itself up on its first run, which must be alone.
windows-O0/output: | windows/output

%/same: %/output native/output
	diff native/output $<
	@touch $@

# An aligned move of a wide vector can crash there; see src/support/simd.h.
%/unaligned: %/probe.exe
	@x86_64-w64-mingw32-objdump -d $< >$*/code
	grep -qE 'vmovdqu.*%ymm' $*/code
	! grep -E 'vmov(ap[sd]|dqa).*%[yz]mm' $*/code
	@touch $@

# The entry points, against this machine's R headers.
clang/%.checked:
	@mkdir -p clang
	@echo "Checking $*.cpp with clang"
	@$(CLANG) $(FLAGS) -fsyntax-only $(SRC)/$*.cpp
	@touch $@

# Debug builds have the most sections, of which Windows allows 32,767.
windows/%.o:
	@mkdir -p windows
	@echo "Compiling $*.cpp for Windows"
	@$(MINGW) -O0 -g $(FLAGS) -c $(SRC)/$*.cpp -o $@
