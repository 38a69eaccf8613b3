"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. Each fault names its place, what is wrong, and the cure."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)
