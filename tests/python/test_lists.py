"""`solve` and `reconcile`."""

import datetime
from decimal import Decimal

import hopsum
import numpy
import pandas
import pytest


def test_solve_gives_the_commands_json(command_json):
    own = hopsum.solve("examples/invoices.csv", Decimal("7412.35")).to_dict()
    theirs = command_json("solve", "examples/invoices.csv", "--target", "7412.35")
    assert own | {"seconds": 0} == theirs | {"seconds": 0}
    assert sum(Decimal(row["value"]) for row in own["rows"]) == Decimal("7412.35")


@pytest.mark.parametrize("kind", [list, tuple, iter, numpy.array, pandas.Series])
def test_floats_are_taken_without_their_residue(kind):
    answer = hopsum.solve(kind([19.99, 0.1 + 0.2, 1000.0, 5.569999999999999]), 25.56)
    assert (answer.status, answer.indices) == ("solved", (0, 3))
    assert answer.amounts == (Decimal("19.99"), Decimal("5.57"))


def test_amounts_beyond_a_float_stay_exact():
    large = 10**17 + 1
    assert hopsum.solve([large, "2", Decimal(4)], large + 4).indices == (0, 2)
    assert hopsum.solve([large, "2", Decimal(4)], large + 1).status == "impossible"


def test_a_target_does_not_take_on_the_files_decimal_comma():
    litres = b"Tank;Menge\nA;1.250,000\nB;1,250\nC;7,500\n"
    assert hopsum.solve(litres, Decimal("1.250")).amounts == (Decimal("1.25"),)


def test_the_policies_are_the_commands():
    missed = hopsum.solve([12, -7, 30], 24, nearest=True)
    assert not missed and (missed.nearest.indices, missed.nearest.difference) == ((1, 2), 1)
    assert hopsum.solve([12, -7, 30], 24, tolerance="5%").difference == 1
    assert hopsum.solve([12, -7, 30], 23, max_parts=1).status == "impossible"
    listed = hopsum.solve([1, 2, 3, 4], 5, all=True).answers
    assert {it.indices for it in listed} == {(0, 3), (1, 2)}


@pytest.mark.parametrize(
    ("amounts", "error"),
    [([1, float("nan")], ValueError), ([1, None], TypeError), ([1, "1,5"], ValueError)],
)
def test_what_is_no_amount_is_named(amounts, error):
    with pytest.raises(error, match=r"amounts\[1\]"):
        hopsum.solve(amounts, 1)


def test_a_total_row_of_a_frame_is_left_out_with_a_warning():
    frame = pandas.DataFrame({"Item": ["Ink", "Tape", "Toner", "Total"], "Net": [7, 12, 30, 49]})
    with pytest.warns(hopsum.HopsumWarning, match="line 5"):
        assert [row.line for row in hopsum.solve(frame, 49).rows] == [2, 3, 4]


@pytest.mark.filterwarnings("ignore::hopsum.HopsumWarning")
def test_reconcile_gives_the_commands_json(command, command_json):
    files = "examples/bank.csv", "examples/cash-book.csv"
    result = hopsum.reconcile(*files, days=60)
    assert result.to_dict() == command_json("reconcile", *files, "--days", "60")
    assert str(result) == command("reconcile", *files, "--days", "60").stdout
    assert result.to_xlsx().startswith(b"PK")


def test_frames_are_reconciled():
    def frame(days, **columns):
        return pandas.DataFrame({"Date": pandas.to_datetime(days), **columns})

    bank = frame(["2025-03-04", "2025-03-09"], Payer=["NORDWIND", "FEE"], Amount=[7412.35, -12.5])
    invoices = frame(
        ["2025-02-20", "2025-02-27"],
        Customer=["Nordwind", "Nordwind"],
        Net=[4302.61, 1926.26],
        Gross=[Decimal("5120.10"), Decimal("2292.25")],
    )
    result = hopsum.reconcile(bank, hopsum.Ledger(invoices, amount="Gross"))
    (match,) = result.matches
    assert (match.confidence, [row.line for row in match.right]) == ("sure", [2, 3])
    assert match.left[0].date == datetime.date(2025, 3, 4)
    assert [row.value for row in result.unmatched_left] == [result.difference] == [Decimal("-12.5")]
    assert not result.ok


def test_a_row_that_cannot_be_read_is_an_error_with_its_line():
    with pytest.raises(hopsum.InputError, match="right.*line 3"):
        hopsum.reconcile(b"Item,Amount\nInk,7.00\n", b"Item,Amount\nInk,7.00\nTape,1o.00\nPen,2.00")
