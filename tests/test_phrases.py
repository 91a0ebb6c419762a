import pickle

import numpy as np

from gumsym.display.tables import number
from gumsym.phrases import Language, Numeral, amount, joined, listing, phrase, reworded, separated, term, translated

CATALOGUE = {"{a} of {b}": "{b}: {a}", "{others} and {last}": "{others} і {last}", "pass": "так"}
OTHER = Language(lambda text: CATALOGUE.get(text, text), ",", " ", {"mV": "мВ"}.__getitem__, "uk")


def test_a_phrase_is_its_english_text_and_a_translation_may_reorder_it():
    said = phrase("{a} of {b}", a=term("pass"), b="pass")
    assert (said, translated(said, OTHER)) == ("pass of pass", "pass: так")


def test_numbers_take_the_signs_of_the_language_and_names_do_not():
    said = phrase(
        "{n:,} {x:.2f} {y} {z} {name}", n=12345, x=np.float64(0.5), y=number(1.5), z=Numeral("2.5"), name="a.1"
    )
    assert translated(said, OTHER) == "12 345 0,50 1,5 2,5 a.1"


def test_numbers_with_commas_are_parted_by_semicolons():
    said = separated([amount("1.5", "mV"), "", amount("2.5", "1")])
    assert (said, translated(said, OTHER)) == ("1.5 mV, 2.5", "1,5 мВ; 2,5")


def test_braces_in_values_are_no_fields():
    said = joined([term("{x}"), "{0.__class__}"])
    assert said == translated(said, OTHER) == "{x} {0.__class__}"


def test_a_long_list_is_cut_short():
    assert listing("abcd", most=2) == "'a', 'b' and 2 more"
    assert translated(listing("abc"), OTHER) == "'a', 'b' і 'c'"


def test_a_pickled_phrase_is_still_translated_and_reworded():
    said = pickle.loads(pickle.dumps(reworded(separated([term("pass"), amount("1.5", "mV")]), str.upper)))
    assert (said, translated(said, OTHER)) == ("PASS, 1.5 MV", "ТАК; 1,5 МВ")
