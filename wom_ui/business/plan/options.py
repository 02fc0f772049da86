"""Keep a plan under a name, compare it, and go back to it."""

from dataclasses import replace
from functools import partial

import streamlit as st

from wom_core import limits
from wom_core.business.levers import Brief, Option, Setting
from wom_core.business.planner.advise import limits_of
from wom_core.business.planner.result import Advice
from wom_core.business.record import Business
from wom_ui.business.plan import tables
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped
from wom_ui.shell import jobs, my_business


def draw(business: Business, advice: Advice) -> None:
    kept = jobs.private("options", business, lambda: tables.evaluated(advice, business.options))
    widgets.text_table(tables.options(advice, kept))
    for place, option in enumerate(business.options):
        with st.container(horizontal=True, vertical_alignment="center"):
            if option.name in kept:
                st.button(
                    f"Follow {escaped(option.name)}",
                    key=f"follow_{place}",
                    on_click=_follow,
                    args=(business, advice, option.setting),
                    disabled=bool(advice.belief) and option.setting == advice.advised.setting,
                )
            else:
                st.text(f"{option.name} no longer fits the business's costs or market.")
            others = tuple(other for other in business.options if other != option)
            remove = partial(my_business.change, options=others)
            st.button("Remove", key=f"remove_{place}", on_click=remove, type="tertiary")

    if len(business.options) == limits.MAX_OPTIONS:
        st.caption(f"{limits.MAX_OPTIONS} options are kept. Remove one to keep another.")
    elif advice.advised.setting in (option.setting for option in business.options):
        st.caption("Lock or limit a lever above, to get another option.")
    else:
        form = st.form("keep_option", clear_on_submit=True, border=False)
        with form, st.container(horizontal=True, vertical_alignment="bottom"):
            st.text_input("Name this plan", key="option_name", max_chars=40, width=200)
            args = (business.options, advice.advised.setting)
            st.form_submit_button("Keep as an option", on_click=_keep, args=args)


def _keep(options: tuple[Option, ...], setting: Setting) -> None:
    taken, typed = {option.name for option in options}, st.session_state["option_name"].strip()
    names = [typed, *(f"{typed or 'Option'} {n}" for n in range(1 + bool(typed), 9))]
    name = next(name for name in names if name and name not in taken)
    my_business.change(options=(*options, Option(name, setting)))


def _follow(business: Business, advice: Advice, setting: Setting) -> None:
    """A business has one plan, so its limits close in on the option."""
    if not advice.belief:
        followed, scenario = advice.source.following(setting)
        my_business.update(replace(business, scenario=scenario, adopted=followed.adopted))
        st.session_state["next_page"] = "track"
        return
    bounds = {"quiet_spend": (setting.quiet_spend,) * 2}
    if setting.capacity and (setting.season or not setting.week):
        bounds["capacity"] = setting.season or (setting.capacity,) * 2
    if setting.is_opening:
        bounds["campaign_spend"] = (setting.campaign_spend,) * 2
    # A bound would rule a trial of the price out, and is needless while nothing else moves it.
    usual = limits_of(replace(business, brief=Brief()))
    tries_price = setting.trial and setting.trial.lever == "price"
    if setting.price != advice.current.price or not (tries_price or "price" in usual.held):
        bounds["price"] = (setting.price,) * 2
    keeps_lock = "price" in business.brief.locked and "price" not in bounds and not setting.trial
    brief = Brief(
        locked=("price",) if keeps_lock else (),
        week=setting.week,
        bounds=tuple(bounds.items()),
        max_campaigns=setting.max_campaigns if setting.is_opening else 0,
        staffing=(setting.staffing,),
        trials=bool(setting.trial),
    )
    my_business.change(brief=brief)
