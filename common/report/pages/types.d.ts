// The data that view.c, the coordinator and a sweep hand to the pages.

interface Spot { x: number; y: number }

interface Score { unassigned: number; vehicles: number; distance: number; tardiness: number; cost: number }

interface Totals extends Score {
  energy: number; charges: number; swaps: number; late: number; utilisation: number;
  duration: number; waiting: number; skipped?: number;
  costs: Record<string, number>;
}

interface Units {
  name: string;
  objective: string;
  distanceUnit: string;
  energyUnit: string;
  currency: string;
  /** The length of an hour; 0 if time has no unit. */
  hour: number;
}

interface Detail { customer: string; key: string; text: string }

interface Bounds { opens: number; closes: number | null }

interface Break extends Bounds {
  start: number; end: number;
  /** The index of the stop that it follows in the timetable. */
  after: number;
  /** There is none on the road. */
  location?: string;
}

interface Stop extends Bounds, Spot {
  kind: "start" | "delivery" | "locker" | "charge" | "swap" | "reload" | "end";
  name: string; place: string; parcels: string[];
  arrival: number; start: number; departure: number; parking?: number; late: number;
  /** An amount for each load. */
  delivered: number[]; pickedUp?: number[]; load: number[];
  battery: number | null; charged: number;
  /** The live page gets none. */
  details?: Detail[];
}

interface Route {
  number: number; colour: string; vehicle: string; distance: number; stops: Stop[];
  breaks: Break[]; end: number; underWay: boolean; peak: number[]; loadCapacity: (number | null)[];
  /** Of its battery; null for a fuel vehicle. */
  capacity: number | null;
  reserve: number;
}

interface Place extends Spot {
  kind: string; name: string; reason?: string; priority?: number; penalty?: number; details?: Detail[];
}

interface Marker { kind: string; label: string; colour: string; outline: string }

interface Island {
  colour: string; strategy: string; worker: string; iterations: number; best_plans: number; routes_merged: number;
}

interface Milestone extends Score { seconds: number; source: string; island: number }

interface View extends Units {
  customers: number; totals: Totals; routes: Route[]; places: Place[]; markers: Marker[];
  loads: { name: string; unit: string }[]; showsLoads: boolean; showsDuration: boolean;
  /** The distance for one unit of the map; null if it is drawn from distances. */
  scale: number | null;
  search: {
    seconds: number; iterations: number; busy: number; population: number;
    gains: { name: string; count: number; gain: number }[]; islands: Island[]; history: Milestone[];
  };
}

interface Job {
  id: string; name: string; state: string; totals: Score | null; seconds: number; time: number | null;
  islands: number; iterations: number; reason: string | null;
}

interface PoolWorker { name: string; islands: number; busy: number; silent: number }

interface Run { run: number; settings: Record<string, unknown>; totals: Totals }

interface Sweep extends Units { runs: Run[]; colours: string[] }

type Child = Node | string | null | false;
type Attributes = Record<string, string | number | boolean | ((event: any) => void)>;
