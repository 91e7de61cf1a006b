"""What headers and file names mean, in English, French, Spanish and Norwegian."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal

from core.data.records import AgeQuantity
from core.data.units import MASSES
from core.reading.cells import LONGEST, Raw, written

Kind = Literal["catch", "part", "total", "index", "biomass", "effort", "se", "other", "unknown"]


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


YEAR = _set(
    "year years yr yy tsyear annee annees an ano anos anio ar aar arstall aarstall fangstar"
)
SEASON = _set("season saison temporada sesong time date period periode periodo fecha dato")
NOT_THE_YEAR = _set("assessment assmt class advice report publication per")
STOCK = (
    "stockid", "stock", "fishstock", "stockkeylabel", "stockname", "stockcode", "stocklong",
    "bestand", "poblacion", "species", "espece", "especie", "art", "assessid", "assessmentkey",
)  # fmt: skip
TOTAL = _set("total totals totaux totale totales totalt sum somme suma alt all subtotal")
SUMMARY = TOTAL | _set(
    "mean average avg median min max moyenne media promedio gjennomsnitt snitt middel"
)
UNIT = _set("unit units unite unites unidad unidades enhet")
CATCH = _set(
    "catch catches ct capture captures captura capturas prise prises fangst fangster totalfangst "
    "removals removal yield harvest tc tcbest obsc totalcatch fangstmengde"
)
LANDINGS = _set(
    "landings landing landed tl debarquement debarquements desembarque desembarques desembarcos "
    "descargas landinger landet ilandfort"
)
PART = _set(
    "discards discard bycatch commercial sport recreational personal subsistence artisanal "
    "industrial unreported rejets descartes utkast bifangst"
)
INDEX = _set(
    "cpue lpue cpua npue wpue pue index indices indexes idx indice indeks indekser survey surveys "
    "abundance abondance abundancia tokt toktindeks mengdeindeks bestandsindeks campagne campana "
    "bt obsi fangstrate rendement rendements rendimiento acoustic"
)
BIOMASS = _set(
    "ssb biomass biomasse biomasa ebio tb tsb tbbest tbiomass stocksize stock bestand "
    "gytebestand gytebiomasse totalbestand"
)
ERRORS = _set("se cv sd stderr stdev sigma error errors erreur standardfeil logse ecart")
OTHER = _set(
    "low high lower upper lo hi lwr upr ci lcl ucl tac quota kvote cuota advice price value prix "
    "precio pris verdi valeur valor revenue f fbar fspr rec recruits "
    "recruitment records blim bpa btrigger fmsy bmsy msy month quarter id code pct percent"
)
EFFORT = _set("effort efforts esfuerzo innsats fangstinnsats fiskeinnsats obse")
EFFORT_UNITS = _set(
    "days hours hooks trips boats vessels hauls tows sets traps pots jours heures hamecons marees "
    "navires bateaux traits dias horas anzuelos viajes mareas barcos lances dager dogn timer "
    "kroker turer fartoy hal fiskedager sjodogn traltimer"
)
EFFORT_COUNTS = EFFORT_UNITS - {"traps", "pots"}  # which are also the names of fleets
_OF_EFFORT = _set(
    "fishing fished total nominal standard standardised standardized effective annual at sea "
    "boat vessel kw index indice indeks "
    "number no n of in thousand thousands million de d en mer peche nombre pesca mar numero antall"
)
ABUNDANCE = _set("cpue lpue cpua npue wpue pue abundance abondance abundancia bt obsi fangstrate")
MONEY = _set(
    "price prices cost costs revenue profit wage wages fuel cpi inflation usd prix cout precio "
    "precios costo coste pris priser prisindeks kostnad priceindex"
)
BOUNDS = _set(
    "low high lower upper lo hi lwr upr ci lcl ucl lci uci ul ub min max inf sup inferieur "
    "superieur inferior superior nedre ovre percentile quantile var variance"
)
KEYS = _set("key keys id code cle clave codigo nokkel kode stockkey")
SAMPLES = _set(
    "hauls tows sets stations samples records nobs nhauls traits echantillons lances estaciones "
    "muestras hal stasjoner prover"
)
TIMES = _set("date time timing doy fecha dato")
YOUNG = _set("recruitment recruits recruit yoy recrutement reclutamiento rekruttering")
CONDITIONS = _set(
    "temperature temp sst depth salinity oxygen nao amo pdo enso soi climate upwelling chlorophyll "
    "latitude longitude lat lon length condition diversity coverage duration profondeur taille "
    "temperatura profundidad talla temperatur dyp dybde lengde market consumer trade export "
    "employment rainfall wind storm marche mercado"
)
SPECIES = _set(
    "cod haddock hake saithe pollock pollack whiting ling plaice sole flounder halibut turbot "
    "herring mackerel sardine anchovy sprat capelin tuna albacore yellowfin bigeye skipjack "
    "bluefin swordfish marlin shark snapper grouper mullet bream bass redfish salmon lobster crab "
    "shrimp prawn squid octopus scallop morue cabillaud merlu hareng maquereau thon homard "
    "crevette bacalao merluza sardina anchoa caballa atun langosta camaron pulpo torsk hyse sei "
    "sild makrell lodde reke"
)
_SPECIES_CODES = _set(  # FAO's, of which a few are also countries'
    "had hke pok pol whg ple her mac hom pil ane spr cap whb yft bet skj bft sbf alb swo bum whm "
    "sai bsh sma nep pra lbe cre ghl hal red reg mon anf meg lin bss dgs occ sqa kaw fri lot"
)
_FLEETS = _set(
    "fleet fleets fishery gear trawl trawls trawler trawlers line lines longline longlines "
    "longliners handline seine seiners purse gillnet gillnets net nets trap pot troll dredge "
    "harpoon baitboat pole hook inshore offshore coastal foreign domestic other others area zone "
    "region north south east west flotte flottille chalut chalutiers palangre senne filet ligne "
    "casier autres flota arrastre cerco enmalle nasa otros flate tral garn not snurrevad juksa "
    "teine andre argentina australia brazil canada chile china denmark faroes france germany ghana "
    "greenland iceland india indonesia ireland italy japan korea mexico morocco namibia "
    "boats vessels traps pots demersal pelagic "
    "netherlands norway peru poland portugal russia senegal spain sweden taiwan uruguay venezuela"
)
PER_CENT = _set("pct percent cent pourcent porcentaje prosent")
RATE = _set("per par por pr rate rates taux tasa")
QUANTITIES: dict[AgeQuantity, str] = {  # patterns, of which the first to match counts
    "catch_weight": r"weca|wcatch|\bcw\b|(catch|captur|fangst).*(weight|\bwt|vekt)"
    r"|(weight|poids|peso|vekt).*(catch|captur|fangst)",
    "stock_weight": r"\bwest\b|wstock|\bsw\b|weight|\bwaa\b|poids|\bpesos?\b|vekt",
    "maturity": r"matur|matprop|\bmat\b|\bmo\b|madurez|modning|moden",
    "natural_mortality": r"natmor|natur.*(mort|dod)|mort.*natur|\bnm\b|^m( at age)?$",
    "fishing_mortality": r"fatage|fishing ?mort|mort.*(peche|pesca)|fiskedod|\bfaa\b|^f( at age)?$",
    "catch_numbers": r"canum|catage|\bcn\b|\bcaa\b|catch|captur|fangst",
    "numbers": r"natage|number|\bnaa\b|effectif|numero|antall|^n( at age)?$",
}

_FACTORS = (
    (r"\b(?:million(?:s|es|er)?|millon(?:es)?|mill|mio|e06)\b|10\^?6", 1e6),
    (r"\b(?:thousands?|milliers?|mille|miles|mil|tusen|1[ ,.]?000s?|000s?|e03)\b|10\^?3", 1e3),
)
_BASES = {
    "kg": _set("kg kgs kilo kilos kilogram kilograms kilogrammes kilogramos"),
    "t": _set("t mt tm tn ton tons tonne tonnes tonn tonelada toneladas"),
    "kt": _set("kt ktonnes kton ktons kilotonnes kilotons kilotonn"),
    "lb": _set("lb lbs pound pounds libras"),
    "klb": _set("klb klbs"),
    "Mlb": _set("mlb mlbs"),
}
_FILLERS = _set("in en i of de d x metric metriques metricas live weight round")


def fold(raw: Raw) -> str:
    """In lower case and without accents."""
    text = unicodedata.normalize("NFKD", written(raw).casefold())
    plain = "".join(letter for letter in text if not unicodedata.combining(letter))
    return " ".join(plain.replace("ø", "o").replace("æ", "ae").split())


def key(raw: Raw) -> str:
    return "".join(filter(str.isalnum, fold(raw)))


def words(raw: Raw) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", written(raw))
    return re.findall(r"[^\W\d_]+", fold(spaced))


def vocabulary(raw: Raw) -> set[str]:
    """Also as it would be without capitals, which may or may not part two words."""
    return {*words(raw), *words(fold(raw)), key(raw)}


def names_year(raw: Raw) -> bool:
    found = vocabulary(split_unit(written(raw))[0])
    others = NOT_THE_YEAR | (CATCH - {"catch"}) | INDEX | BIOMASS
    return bool(found & YEAR) and len(words(raw)) <= 4 and not found & others


def mass(text: str) -> str | None:
    """A key of `MASSES`. Fisheries write MT and mt for metric tonnes, so only Mt is a million."""
    if text in MASSES:
        return text
    rest, factor = re.sub(r"(?<=\d)(?=[a-rt-z])|_", " ", fold(text)), 1.0
    rest = re.sub(r"(?:/| per | par | por ) ?(?:year|yr|y|an|ano|ar)$", "", rest)
    for pattern, size in _FACTORS:
        rest, count = re.subn(pattern, " ", rest)
        factor *= size**count
    found = [word for word in re.findall(r"[\w/%]+", rest) if word not in _FILLERS]
    for base, names in _BASES.items():
        if len(found) == 1 and found[0] in names:
            size = MASSES[base].kilograms * factor
            return next((k for k, m in MASSES.items() if abs(m.kilograms / size - 1) < 1e-9), None)
    return None


def is_unit(text: str) -> bool:
    found = set(re.findall(r"[^\W_]+", fold(text)))
    counts = _set("thousands thousand millions 000 1000 numbers n no g relative ratio")
    rate = "/" in text or "%" in text or bool(found & RATE)
    return bool(mass(text)) or rate or (bool(found) and found <= counts)


def split_unit(header: str) -> tuple[str, str]:
    header = " ".join(header[:LONGEST].split())
    plain = header.replace("\uff08", "(").replace("\uff09", ")")
    if match := re.fullmatch(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]\W{0,2}", plain):
        if is_unit(match[2]):
            return match[1], mass(match[2].strip()) or match[2].strip()
        return header, ""
    for gap in re.finditer(r"[ _,.]+", header):
        name, rest = header[: gap.start()], header[gap.end() :]
        if name and (unit := mass(rest)) and not set(words(name)) & RATE:
            return name, unit
    return header, ""


def names_log(name: str) -> bool:
    """A logbook is no logarithm, nor is an index from a log-normal model."""
    found = vocabulary(name)
    joined = re.match(r"(log|ln)(cpue|index|ssb|catch)", key(name))
    is_log = bool(found & {"log", "ln", "logarithm"} or joined)
    return is_log and not found & {"book", "books", "normal", "delta"}


def names_abundance(name: str) -> bool:
    """As against an index or a survey of something that is not known, like "Spring index"."""
    found = set(words(name))
    return bool(found & (ABUNDANCE | BIOMASS | CATCH | LANDINGS)) or found <= INDEX


def names_fleet(name: str) -> bool:
    """A gear, a country, an area or a short code like JPN_LL1, which no species is."""
    found = set(words(name))
    if found & (SPECIES | _SPECIES_CODES):
        return False
    codes = (
        len(w) < 3 or (len(w) == 3 and name.isupper()) or not {*w} & {*"aeiouy"} for w in found
    )
    return bool(found & _FLEETS) or all(codes)


def names_whole_effort(name: str) -> bool:
    """Effort, or time spent fishing, with no word that would confine it to one fleet."""
    found = set(words(split_unit(name)[0]))
    timed = found & _set("days hours jours heures dias horas dager dogn timer fiskedager sjodogn")
    return bool(found & EFFORT or timed) and found <= EFFORT | EFFORT_UNITS | _OF_EFFORT


@lru_cache(maxsize=4096)
def kind_of(name: str, unit: str = "") -> Kind:
    found = vocabulary(name)
    if found & ERRORS:
        return "se"
    caught = found & (CATCH | LANDINGS)
    per_year = bool(set(words(name + " " + unit)) & YEAR)
    if caught and not per_year and (found & RATE or "/" in unit or "/eff" in fold(name)):
        return "other" if "harvest" in found else "index"
    if found & EFFORT and set(words(name)) <= EFFORT | _OF_EFFORT:
        return "effort"
    if found & INDEX:
        return "other" if found & (EFFORT | {"month"}) else "index"
    if found & (OTHER | MONEY) or "%" in name + unit or names_year(name):
        return "other"
    if found & KEYS and not caught:
        return "other"
    if found & EFFORT:
        return "other" if caught else "effort"
    if caught:
        return "other" if names_log(name) else "catch"
    if found & EFFORT_COUNTS and set(words(name)) <= EFFORT_UNITS | _OF_EFFORT:
        return "effort"
    if found & {"days", "hours"} and not found & RATE and "/" not in name:
        return "effort"
    if found & PART:
        return "part"
    if found & BIOMASS:
        return "biomass"
    return "total" if found & TOTAL else "unknown"


def stem(file: str) -> str:
    return re.sub(r"\.\w{1,5}$", "", file)


def file_kind(file: str) -> Kind:
    """JABBA's files are told apart by name alone: catchX.csv, cpueX.csv and seX.csv."""
    name = stem(file.rpartition(":")[2])
    found, start = vocabulary(name), key(name)
    if found & {"se", "cv"} or (re.match(r"se[A-Z]", name) and not name.isupper()):
        return "se"
    index = bool(found & INDEX) or start.startswith("cpue")
    caught = bool(found & (CATCH | LANDINGS)) or start.startswith("catch")
    return "unknown" if index == caught else "index" if index else "catch"


def quantity_of(text: str) -> AgeQuantity | None:
    spaced = " ".join(words(text))
    return next((name for name, sign in QUANTITIES.items() if re.search(sign, spaced)), None)
