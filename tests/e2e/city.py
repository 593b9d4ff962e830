"""Problems that are large enough to be divided."""

import json
import random


def make_city(customers):
    """Windows, a battery that needs some of the 64 chargers, and a locker of three slots for every ten customers."""
    chance = random.Random(customers)
    spots = [(f"S{k}", k // 8 * 8 - 28, k % 8 * 8 - 28) for k in range(64)]
    stations = [{"id": name, "location": name, "power": 100} for name, _, _ in spots]
    spots += [(f"C{k}", round(chance.uniform(-30, 30), 2), round(chance.uniform(-30, 30), 2)) for k in range(customers)]
    orders = []
    for k in range(customers):
        opens = chance.choice([0, 120, 240])
        options = [{"location": f"C{k}", "window": [opens, opens + 300], "service": 3}]
        options += [{"locker": f"P{k // 10}"}] if k % 2 else []
        orders.append({"id": f"C{k}", "demand": chance.randint(1, 9), "options": options})
    return {
        "format": "ampelago-problem/1", "objective": "distance", "travel": {"metric": "euclidean", "speed": 50},
        "locations": [{"id": name, "x": x, "y": y} for name, x, y in [("depot", 0, 0), *spots]],
        "vehicles": [{"id": "van", "start": "depot", "capacity": 100, "battery": {"capacity": 20}, "consumption": 0.3}],
        "stations": stations,
        "lockers": [{"id": f"P{k // 10}", "location": f"C{k}", "capacity": 3} for k in range(0, customers, 10)],
        "customers": orders,
    }


def write_city(path, customers):
    path.write_text(json.dumps(make_city(customers)))
    return path
