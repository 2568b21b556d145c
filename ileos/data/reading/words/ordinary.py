"""The words that name no substance, and so may stand in a heading without changing what it is about."""

import re

_WORDS = """
a about above absolute absorbed absorption according accuracy adapted after again against all also ambient amount an
analysis and anion another apparatus appendix are article as at atmospheric author average balance bar based basis
batch be been before behavior behaviour below between binary block book bubble by calc calculated calibration campaign
can capacity cation cell check coefficient column combined comment comparison component composition compound
compressed concentration condition confidence constant cont contd content continued cooling copy correlated
correlation created csv curve cycle data dataset date day decreasing deg degassed degree densimeter densities density
dependence derived description desorption detail determined deviation different dissolved do doi down draft dried dry
drying duplicate during dynamic each eight end eq equation equilibria equilibrium error estimated et al example excel
expanded exp experiment experimental export exported expt exptl expressed fifth fig figure file final first fit fitted
five following footnote for four fourth fraction fresh from function gas gases generated given gravimetric group had
has have heat heating henry here high higher id il ils import in increasing information initial input instrument
interfacial into ionic is isobar isobaric isochoric isopleth isotherm isothermal it its journal kg lab laboratory last
law level line liquid list listed literature loading log low lower made main mass mean measured measurement meeting
method microbalance model mol molal molalities molality molar mole more my name neat new next nine no not note
notebook number observed obtained of old on one only operator or original other our out output over overview own page
paper parameter part partial per percent phase physical plot point predicted preliminary present presented pressure
previous printed procedure processed project properties property pure purity pvt ptx range ratio raw reading recorded
ref reference relative remark repeat repeated replicate report reported respectively result room row run same sample
saturation saved scale second section see selected series set seven several sheet shown si six solubilities solubility
solute solvent sorption source specific standard start state step stock studied study subtotal summary supplementary
supporting surface synthetic system tab table taken temp temperature ten tension test than that the their
thermodynamic thermophysical these thesis third this three time title to total trial two uncertainties uncertainty
under unit untitled up uptake us used using vacuum value vapor vapour various version versus viscosities viscosity vle
volume volumetric vs was we week weight were where which with within work worksheet wt year rho sigma gamma eta cp kh
mpa kpa pa atm mmol mg cm dm stp mn ml i ii iii iv v vi january february march april may june july august september
october november december jan feb mar apr jun jul aug sep oct nov dec monday tuesday wednesday thursday friday
saturday sunday tabelle blatt daten messung feuil feuille hoja foglio planilha blad arkusz лист checked ok
"""
_ORDINARY = frozenset(_WORDS.split())
_LETTERS = re.compile(r"[^\W\d_]+")


def unknown_words(text: str) -> list[str]:
    """Return the words of a text that are neither ordinary nor a single letter, in lower case."""
    words = _LETTERS.findall(text.lower())
    return [word for word in words if len(word) > 1 and not _ORDINARY.intersection((word, word.removesuffix("s")))]


def is_ordinary(word: str) -> bool:
    """Say whether a word is ordinary, a plain number or a sign, so that no name starts or ends with it."""
    mixed = re.search(r"[^\W\d_]", word) and re.search(r"\d", word)
    return not mixed and not unknown_words(word)
