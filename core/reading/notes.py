"""What the readers say that they skipped or assumed.

They are in one list because a saved stock keeps each by its name: do not rename one.
"""

from core.messages import Wording


class Say(Wording):
    # Files
    ENCODING = "{file}: not UTF-8, so read as {encoding}."
    COMMENTS = "{file}: skipped the comments in row {rows}."
    UNCALCULATED = (
        "{file}: some formulas have no saved result, and are read as empty. "
        "Open and save the workbook in a spreadsheet to calculate them."
    )
    SHEETS = "{file}: read {read}; skipped {skipped}."
    MORE_NOTES = "And {count} more notes."
    # Tables
    TITLE = "{file}: skipped row {rows} above the table: {title}."
    YEARS_ACROSS = "{file}: the years run across row {row}."
    YEAR_COLUMN = "{file}: took column {column} as the year."
    ODD_YEARS = "{file}: read the year {years}."
    ONE_STOCK = "{file}: read {stock}, one of {count:,} stocks."
    BLANK_STOCK = "{file}: a row with no stock belongs to the one above it."
    OTHER_STOCK = "{file} is about {stock}, not {first}."
    SKIPPED_TEXT = "{file}: skipped {place}: {text}."
    SKIPPED_MORE = "{file}: also skipped {places}."
    SKIPPED_ROWS = "{file}: skipped row {rows}."
    SHORT_ROWS = "{file}: row {rows} ends early; the rest is read as missing."
    OWN_YEARS = "{file}: the years of {columns} are those in {years} (column {place})."
    NEXT_TABLE = "{file}: another table starts at row {row}, and is read too."
    OTHER_TABLE = (
        "{file}: a second table starts at row {row} ({text}), and is skipped. To read it, give it "
        "a file of its own, with a column called Year."
    )
    # Several rows in a year
    BLANK_YEAR = "{file}: a row with no year belongs to the year above it."
    ROWS_ADDED = "{file}: {column} is added up over each year's rows, by {by}."
    ROWS_NOT_ADDED = "{file}: row {rows} is not added, as that would count it twice."
    ROWS_IN_DOUBT = "{file}: {doubt} The rows are added up all the same."
    ROWS_PICKED = "{file}: {column} is taken only from the rows marked {label}."
    ROWS_EMPTY = "{file}: {column} is empty in row {rows}, which adds nothing to its year."
    PART_YEAR = (
        "{file}: {year} is left out as incomplete: by {by}, it lacks {lacks}. If its {column} of "
        "{caught} is for the whole year, add rows of 0, or type it into the table."
    )
    LACKS_PERIODS = "{file}: by {by}, {column} lacks {lacks}, so may be too low in those years."
    LACKS_FLEETS = "{file}: by {by}, {column} has nothing for {lacks}, which other years have."
    EFFORT_ADDED = "Adding up {column} by {by} assumes that a unit of it catches as much in each."
    EFFORT_LACKING = "{column} is left out in {years}, as some of the catch has no effort."
    INDEX_MEAN = "{file}: {column} is the plain mean of each year's values."
    # Cells
    NO_NUMBERS = "{file}: no numbers in {columns}."
    MARKS = "{file}: dropped the marks on row {rows}."
    THOUSANDS = "{file}: read {cell} as {value:.15g}, and so on."
    MISSING_CODES = "{file}: {column} is read as missing in row {rows}."
    OUTLIER = "{file}, row {row}: {column} in {year} is {value}, far from its neighbours."
    OUTSIDE_CATCH = "{column} in {years} is outside the years of catch."
    # Known formats
    LAYOUT = "{file}: read as {layout}."
    LANDINGS_LONGER = (
        "{file}: {catch} is used, but has no value in {count} years that {landings} covers. "
        "Make {landings} the catch to use those years."
    )
    NO_DISCARDS = "{file}: discards are left out, as some years lack them."
    CATCH_FILE = "{file}: by the file's name, its columns are catches."
    SPICT = "{file}: a SPiCT table, in which fleet 1 is the catch."
    PART_YEARS = "{file}: catches for parts of a year are added up."
    PART_EFFORT = "{file}: the effort does not cover {year} exactly once, so that year is left out."
    DLMTOOL = "{file}: a DLMtool data file. Only its catch, effort and indices by year are read."
    FISHSTAT = "{file}: a FishStatJ export. Its flags for estimated values are dropped."
    FARMED = "{file}: skipped the aquaculture in row {rows}."
    ONE_ASSESSMENT = "{file}: read {read}; skipped the assessment of {skipped}."
    LANDINGS_FILL = "{file}: {catch} has no value in {years}, so {landings} stands in.{short}"
    LANDINGS_SHORT = " Where both are given, it is {share:.0%} of the catch."
    POINT_PER_CENT = "{file}: {point} of {value:g}% is read as {rate:g}."
    POINT_RELATIVE = "{file}: {point} of {value:g} is on a relative scale, so it is not kept."
    POINT_UNIT = "{file}: {point} of {value:g} is in {unit}, so it is not kept."
    ASPIC = "{file}: ASPIC input. A negative index is missing; the settings are not used."
    EFFORT = "{file}: the index {column} is its catch divided by its effort."
    YEAR_END = "{file}: {column} is for the end of a year, so is moved to the next."
    # Roles and units
    UNUSED_COLUMNS = "{file}: not used: {columns}."
    MANY_COLUMNS = "Only {most} columns are kept. Left out: unused ones after those."
    CATCH_SUM = "The catch is the sum of {columns}.{twice}"
    LANDINGS_TWICE = " That counts the landings twice, if the catch holds them."
    BIOMASS_AS_INDEX = "{column} is used as an index of abundance."
    STANDARD_ERROR = "{column} is taken as the standard error of the log of {index}."
    LARGE_ERROR = "{column} is too large for a CV or the standard error of a log."
    CATCH_PER_EFFORT = (
        "{index} is {catch} divided by {effort}. As an index, it assumes "
        "that a unit of effort takes the same share of the stock every year. If boats or gear "
        "have improved, the stock has fallen more than it shows."
    )
    NO_RATE = "{index} has no value in {years}, for want of a catch or an effort above 0."
    NO_INDEX = "{column} is not used as an index, as it {seems}."
    NAMED_INDEX = "{column} is taken for an index of abundance by its name alone. Check that it is."
    NOT_ITS_ERROR = (
        "{column} follows {other}, so is not taken as the error of {index}. "
        "If it is, call it '{index} {column}'."
    )
    PER_CENT = "{column} is read as per cent, so 20 is 0.2."
    ZEROS = "{column} is 0 in {years}, which is read as missing."
    NO_STOCKS = "No column names a stock, so {stock} picked nothing out: all the rows were read."
    UNITS_DIFFER = "{column} is in {unit}; the catch in {catch_unit}."
    UNITS_MAY_DIFFER = (
        "The catch is about {ratio} times {column}, so their units probably differ. "
        "State both before using it as the biomass."
    )
    CONVERTED = "{column}: converted from {units} to {target}."
    UNIT_CHANGES = "{column} changes its unit: {units}."
    MEGATONNES = "{column}: Mt is read as million tonnes, not as metric tonnes."
    # Tables by age
    AGE_TABLE = "{file}: read as {quantity}, {years[0]}-{years[1]}, ages {ages[0]}-{ages[1]}."
    FORECAST_TABLE = (
        "{file}: read as a forecast's input table, {years[0]}-{years[1]}, ages {ages[0]}-{ages[1]}."
    )
    SPAWNING_KEPT = (
        "{file}: read as the share of {kind} mortality before spawning. Only the forecast of "
        "advise uses it."
    )
    SPAWNING_UNREAD = "A table of mortality before spawning is left out. {problem}"
    MISSING_YEARS = "{file}: no row for {years}."
    HIGH_MATURITY = "{file}: some maturities are above 1. They should be shares."
    UNUSED_FILE = "{file}: not used, as it holds {contents}."
    NOT_NEEDED = "{file}: not used, as the models need nothing that it holds."
    NOT_BY_AGE = "{file}: not used, as it is not a table by age like the others."
    NOT_DATA = "{file}: not used, as it does not look like data."
    OTHER_FILE_USED = "{file}: not used, as {other} gives the {contents}."
    LANDINGS_AS_CATCH = "{file} is for the landings, and stands for the whole catch."
    SPARE_COLUMNS = (
        "{file}: used the first {used} values of each row, as its header says, and left out "
        "{spare} more. They are not added to the oldest age."
    )
    SURVEY_FILE = "{file}: each index is its value divided by its effort. A negative is missing."
    SURVEYS_BY_AGE = "{file}: not used, as they count fish by age: {fleets}."
    TRAILING_TEXT = "{file}: skipped the text from row {row} on."


class Seems(Wording):
    """Why a column may be no index of abundance. Each follows the column's name."""

    YEARS = "holds years"
    KEY = "looks like a database key"
    MONEY = "looks like a price or a cost"
    COUNT = "looks like a count of samples"
    BOUND = "looks like a bound or a spread"
    LOG = "looks like a logarithm"
    SIZE = "may be a count of samples or of effort"
    TIME = "may be a time"
    YOUNG = "may count only the young fish"
    OTHER = "may measure something other than abundance"
    CONSTANT = "never changes"
    COUNTER = "counts up by one"
    NEGATIVE = "is often below 0"
    PERCENTILE = "may be a percentile of another column"
    SPECIES = "is one of several species"
    UNCAUGHT = "is named after a column that is not in the catch"
