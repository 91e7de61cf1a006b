"""What headers and file names mean, in English, French, Spanish and Norwegian."""

import re
import unicodedata
from typing import Literal

from core.data.records import AgeQuantity
from core.data.units import MASSES
from core.reading.cells import LONGEST, Raw, written

Kind = Literal["catch", "part", "total", "index", "biomass", "se", "other", "unknown"]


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
    "precio pris verdi valeur valor revenue effort esfuerzo innsats f fbar fspr rec recruits "
    "recruitment records blim bpa btrigger fmsy bmsy msy month quarter id code pct percent"
)
EFFORT = _set("effort efforts esfuerzo innsats fangstinnsats fiskeinnsats obse")
EFFORT_UNITS = _set(
    "days hours hooks trips boats vessels hauls tows sets traps pots jours heures hamecons marees "
    "navires bateaux traits dias horas anzuelos viajes mareas barcos lances dager dogn timer "
    "kroker turer fartoy hal fiskedager sjodogn traltimer"
)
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


def kind_of(name: str, unit: str = "") -> Kind:
    found = vocabulary(name)
    if found & ERRORS:
        return "se"
    caught = found & (CATCH | LANDINGS)
    per_year = bool(set(words(name + " " + unit)) & YEAR)
    if caught and not per_year and (found & RATE or "/" in unit or "/eff" in fold(name)):
        return "other" if "harvest" in found else "index"
    if (found & OTHER or "%" in name + unit or names_year(name)) and not found & INDEX:
        return "other"
    if found & INDEX:
        bounds = _set("low high lower upper lo hi lwr upr ci lcl ucl effort month")
        return "other" if found & bounds else "index"
    if caught:
        return "catch"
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
