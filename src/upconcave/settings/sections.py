"""The names of the claims files, and of the tables in which their rows are shown."""

MAIN, CHECKS = "claims", "checks"
# No claims file can give its table a name with a hyphen, so a new section takes one.
SKELETONS = "skeletons-by-dimension"
LEMMAS = "lemmas"  # the id of their sweep. Every row's id has a hyphen, so none can take it.
LEMMA_TABLE = "lemma-ratios"
PAPER_TABLES = {
    "online": ("online",),
    "offline": ("offline",),
    "nonstationary": ("dynamic", "adaptive"),
}
# A further claims file lends its name to a table, so it may have none of these.
RESERVED_NAMES = (*PAPER_TABLES, "ratios", "controls", "extra", "comparison", "bounds", "main")
