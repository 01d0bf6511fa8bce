# Numbers as they are stored in text.

# The fewest digits that read back as the same number.
spell_exactly <- function(x) {
  x <- as.double(x)
  text <- sprintf("%.15g", x)
  inexact <- which(is.finite(x))
  inexact <- inexact[as.double(text[inexact]) != x[inexact]]
  replace(text, inexact, sprintf("%.17g", x[inexact]))
}
