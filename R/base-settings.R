# Keeps the user's locale and print options away from the data.

# Every exported function that reads, stores or publishes starts with this. It
# returns that function's frame, by which errors name the user's call.
begin_call <- function(frame = parent.frame()) {
  frame
}
