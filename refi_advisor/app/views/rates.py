"""The lender's rates."""

import streamlit as st

from refi_advisor.app.todays_rates import todays_rates
from refi_advisor.app.wording import plain
from refi_advisor.store.lender_rates import dated

st.title("The lender's rates", anchor=False)
st.write(plain(dated(todays_rates().as_of())))
