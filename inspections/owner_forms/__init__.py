"""An owner's own Excel forms: kept once, and filled for any site."""
