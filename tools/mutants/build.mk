# A quick build, in which each object knows the headers that it was made from.
CXX17FLAGS = -O1 -w -MMD
-include $(wildcard *.d)
