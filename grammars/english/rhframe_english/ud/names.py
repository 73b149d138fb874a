"""Common given names. They tell a person's name, which its first word heads, from a compound."""

from __future__ import annotations

from typing import Final

_NAMES: Final = """
    aaron abdul abu adam ahmad ahmed al alan albert alex alexander ali alice allen amanda amy andrea andrew
    andy angela ann anna anne anthony antonio ariel arthur ashley barbara barry ben benjamin beth betty bill
    billy bob bobby brad brenda brent brett brian bruce bryan carl carlos carol caroline catherine cathy
    chad charles charlie cheryl chris christine christopher chuck cindy claire colin craig cynthia dale dan
    dana daniel danny darren dave david dawn dean debbie deborah debra denise dennis diana diane dick don
    donald donna doug douglas ed eddie edward elizabeth ellen emily emma eric erin fred frank gary geoff
    george gerald gerry glenn gordon grace greg gregory hans harold harry hassan heather helen henry howard
    hugh ian jack jackie jacob james jamie jan jane janet jason jay jean jeff jeffrey jennifer jenny jeremy
    jerry jesse jessica jesus jill jim jimmy joan joe joel john johnny jon jonathan jose joseph josh joshua
    joyce juan judith judy julia julie justin karen karl kate katherine kathleen kathy katie kay keith kelly
    ken kenneth kevin kim kimberly kyle larry laura lauren lee leslie linda lisa liz lori louis louise lucy
    luis luke lynn margaret maria marie mario mark martha martin mary matt matthew max megan melissa michael
    michelle mike mohamed mohammed muhammad nancy nathan neil nicholas nick nicole omar osama pam pamela pat
    patricia patrick paul paula pete peter phil philip phillip pierre rachel ralph randy ray raymond rebecca
    richard rick rob robert robin rod roger ron ronald rose ross roy russell ruth ryan sally sam samuel
    sandra sandy sara sarah scott sean seth shannon sharon shirley simon stacey stan stanley stephanie
    stephen steve steven stuart sue susan suzanne tammy ted teresa terry theresa thomas tim timothy tina
    todd tom tony tracy travis victor vince vincent vladimir walter wayne wendy will william
"""
GIVEN_NAMES: Final = frozenset(_NAMES.split())
