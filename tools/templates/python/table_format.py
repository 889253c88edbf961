import normpack


class Words(normpack.TableFormat):
    """Columns with blanks between them, as many commands print.

    A format only lists cells. normpack then reads the numbers, checks the ids and reports
    each fault with its place.
    """

    is_text = True  # so any encoding arrives as UTF-8

    def read(self, data: bytes) -> list[list[str]]:
        return [line.split() for line in data.decode().split("\n")]


def register(registry: normpack.Registry) -> None:
    registry.add(
        Words,
        name="@NAME@",
        help="columns with blanks between them",
        # The files that normpack test-plugin tries, whole and damaged.
        samples=[normpack.Sample(items=[{"file": "id size\nroof 9\n"}])],
    )
