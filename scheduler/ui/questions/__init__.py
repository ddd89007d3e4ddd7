"""The widgets of the What-if and Promise pages, and the reasons for lateness on the Schedule page."""
