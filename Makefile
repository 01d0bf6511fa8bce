# Everything is installed outside the system's R library unless it comes from
# Debian: dependencies under CACHE, and graphveil itself under WORK.
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/graphveil
WORK := $(CURDIR)/.work
JOBS ?= 2

UNPACKED := $(CACHE)/debian/usr
export GRAPHVEIL_CACHE := $(CACHE)
export R_LIBS := $(WORK)/library:$(CACHE)/library:$(UNPACKED)/lib/R/site-library:$(UNPACKED)/lib/R/library$(if $(R_LIBS),:$(R_LIBS))
export PATH := $(PATH):$(UNPACKED)/bin
export LD_LIBRARY_PATH := $(UNPACKED)/lib/$(shell uname -m)-linux-gnu:$(UNPACKED)/lib$(if $(LD_LIBRARY_PATH),:$(LD_LIBRARY_PATH))

# $(call install_into,library) compiles from scratch and leaves src/ clean.
install_into = mkdir -p "$(1)" && MAKEFLAGS=-j$(JOBS) \
	R CMD INSTALL --preclean --clean --library="$(1)" .
SOURCES := DESCRIPTION NAMESPACE configure src/Makevars.in \
	$(wildcard R/*.R src/*.cpp src/*/*.h src/*/*/*.h inst/extdata/* man/*.Rd)

.PHONY: demo test test-settings install document lint strict check mutants sanitize platforms test-cran-igraph test-ergm site bench clean
.NOTPARALLEL:

demo: install
	Rscript tools/demo.R

test: install
	Rscript tools/test.R

test-settings: install
	GRAPHVEIL_TEST_SETTINGS=true Rscript tools/test.R

install: setup-test .work/installed

.work/installed: $(SOURCES)
	$(call install_into,$(WORK)/library)
	touch $@

setup-%:
	bash tools/setup.sh $*

document: setup-dev
	Rscript tools/count-table.R
	Rscript -e 'Rcpp::compileAttributes()'
	$(call install_into,$(WORK)/library)
	Rscript -e 'roxygen2::roxygenise(load_code = "installed")'

lint: setup-dev install
	JOBS=$(JOBS) bash tools/lint.sh

strict: setup-test
	export R_MAKEVARS_USER="$(CURDIR)/tools/strict.mk"; $(call install_into,$(WORK)/strict)

check: setup-dev
	MAKEFLAGS=-j$(JOBS) bash tools/check.sh

# ONLY is an optional pattern for the mutants' names.
mutants: setup-test
	JOBS=$(JOBS) Rscript tools/mutants/run.R "$(ONLY)"

sanitize: setup-test
	export R_MAKEVARS_USER="$(CURDIR)/tools/sanitize.mk"; \
	  $(call install_into,$(WORK)/sanitize) --no-test-load
	R_LIBS="$(WORK)/sanitize:$(R_LIBS)" ASAN_OPTIONS=detect_leaks=0 \
	  LD_PRELOAD="$$(g++ -print-file-name=libasan.so) $$(g++ -print-file-name=libstdc++.so)" \
	  Rscript tools/test.R

platforms: setup-platforms
	rm -rf "$(WORK)/platforms"
	mkdir -p "$(WORK)/platforms"
	$(MAKE) -j$(JOBS) -C "$(WORK)/platforms" -f "$(CURDIR)/tools/platforms/Makefile" ROOT="$(CURDIR)"

test-cran-igraph: install
	mkdir -p "$(CACHE)/cran-library"
	export R_LIBS="$(CACHE)/cran-library:$(R_LIBS)"; \
	  MAKEFLAGS=-j$(JOBS) Rscript tools/packages.R current igraph && Rscript tools/test.R

test-ergm: install
	mkdir -p "$(CACHE)/ergm-library"
	export R_LIBS="$(CACHE)/ergm-library:$(R_LIBS)"; \
	  R_MAKEVARS_USER="$(CURDIR)/tools/ergm.mk" Rscript tools/packages.R current ergm && \
	  GRAPHVEIL_TEST_ERGM=true Rscript tools/test.R ergm

site: setup-dev install
	Rscript -e 'options(pkgdown.internet = FALSE)' \
	  -e 'pkgdown::build_site(install = FALSE, preview = FALSE)'

# GRAPHS, ATTRIBUTED and STUDIES are folders of networks; see bench/README.md.
bench: setup-dev install
	for script in $(filter-out bench/common.R,$(wildcard bench/*.R)); do \
	  Rscript $$script "$(GRAPHS)" "$(ATTRIBUTED)" "$(STUDIES)" || exit 1; done

clean:
	rm -rf .work src/*.o src/*.so src/Makevars
