"""One script for each page. Streamlit runs them, and nothing imports them."""
