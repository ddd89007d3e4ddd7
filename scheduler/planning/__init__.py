"""Which solve to run, what is cached and what may be released. It knows nothing of Streamlit."""
