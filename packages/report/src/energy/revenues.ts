import type { Account, Market, Summary } from '@centrecut/energy';
import { remark, type Section, type Table } from '../content.ts';
import { formatFixed, formatNumber, formatPercent, largest, sum } from '../numbers.ts';
import { WIDE_GAP } from '../solve/headline.ts';
import { money, scaleFor, type Scale } from '../units.ts';
import { capitalised, technologyWords, withSubscripts } from '../words.ts';
import { basisOf, placeOf, type Plan } from './plan.ts';
import { priceFigures } from './prices.ts';

/** What turns over less than this share of the consumers' payments is only counted. */
const TRACE = 1e-5;
/** A rent under this share of the cost is as good as none. */
const EVEN = 5e-4;

const NO_HOURS = 'Prices and revenues need the hours, which this run did not return. Solve again with --hourly.';

/** Sums over some accounts. */
interface Line {
  name: string;
  accounts: Account[];
  revenue: number;
  cost: number;
  rent: number;
}

function lineOf(name: string, accounts: Account[]): Line {
  const rent = sum(accounts.map((account) => account.rent));
  const revenue = sum(
    accounts.map(({ sales, marginPayments, targetPayments }) => sales + marginPayments + targetPayments),
  );
  return { name, accounts, revenue, cost: revenue - rent, rent };
}

/** The causes at the sites that do have a rent. Without any, it is that the plan is not exactly optimal. */
function causesOf({ accounts, cost, rent }: Line): string {
  const noticed = EVEN * Math.abs(cost);
  if (Math.abs(rent) <= noticed) return '';
  const uneven = accounts.filter((account) => Math.abs(account.rent) > noticed / accounts.length);
  const causes = new Set(uneven.flatMap((account) => account.causes));
  return capitalised([...causes].join(', ') || 'the solve’s gap');
}

function amountsIn({ of }: Scale, values: number[]): (value: number) => string {
  const size = of(largest(values));
  return (value) => formatFixed(of(value), size >= 10_000 ? 0 : size >= 100 ? 1 : 2);
}

function paymentsTable({ payments }: Market, summary: Summary): Table {
  const { currency } = summary;
  const paid = payments.energy + payments.margins + payments.targets;
  const scale = scaleFor(money(currency), Object.values(payments));
  const shown = amountsIn(scale, Object.values(payments));
  const ofWhich: [string, number][] = [
    ['of which for energy', payments.energy],
    ['of which for the capacity margin', payments.margins],
    ['of which for targets', payments.targets],
  ];
  const rents: [string, number][] = [
    ['CO₂ permits, at the cap’s shadow price', payments.co2Rent],
    ['Rents of links: congestion rents beyond their cost', payments.linkRents],
    ['Rents of existing, limited or indivisible plant, and of flexible demand', payments.plantRents],
  ];
  const lines: [string, number][] = [
    ['The total cost', payments.cost],
    ...rents.filter(([, value]) => Math.abs(value) > TRACE * Math.abs(paid)),
    ['Profit or loss of all that is built freely, which is 0 at the exact optimum', payments.unexplained],
  ];
  const parts = payments.energy === paid ? [] : ofWhich.filter(([, value]) => value !== 0);
  const share = (value: number): string => (paid === 0 ? '' : `${formatFixed((100 * value) / paid, 2)}%`);
  return {
    title: 'Where consumers’ money goes',
    note: `All demand at the hourly prices, ${basisOf(summary)}. A rent is revenue beyond cost.`,
    headings: ['', capitalised(scale.unit), 'Share'],
    numeric: [1, 2],
    rows: [...lines, ['Paid by consumers', paid] as const, ...parts].map(([name, value]) => [
      name,
      shown(value),
      share(value),
    ]),
    total: lines.length,
  };
}

function lineTable(
  plan: Plan,
  market: Market,
  caption: Pick<Table, 'title' | 'note'>,
  all: Line[],
  links: boolean,
): Table[] {
  const { currency } = plan.summary;
  const lines = all
    .filter(({ revenue, cost }) => largest([revenue, cost]) > TRACE * Math.abs(market.payments.energy))
    .sort((a, b) => b.revenue - a.revenue);
  if (lines.length === 0) return [];
  const sizes = lines.flatMap(({ revenue, cost }) => [revenue, cost]);
  const scale = scaleFor(money(currency), sizes, 20);
  const shown = amountsIn(scale, sizes);
  const rows = lines.map((line) => {
    const { name, accounts, revenue, cost, rent } = line;
    const [output, value] = [sum(accounts.map((one) => one.output)), sum(accounts.map((one) => one.outputValue))];
    const covered = cost > 0 ? formatPercent(Number((revenue / cost).toFixed(3))) : '';
    const more = links ? placeOf(accounts[0]) : output > 0 ? formatNumber(Number((value / output).toFixed(2)), 3) : '';
    return [name, more, shown(revenue), shown(cost), shown(rent), covered, causesOf(line)];
  });
  const [first, second, income] = links
    ? ['Link', 'Between', 'Congestion rent']
    : ['Technology', `Market value (${currency}/MWh)`, 'Revenue'];
  const small = all.length - lines.length;
  return [
    {
      title: caption.title,
      note: `In ${scale.unit}, ${basisOf(plan.summary)}. ${caption.note}${small > 0 ? ` Too small to list: ${small}.` : ''}`,
      headings: [first, second, income, 'Cost', 'Profit', 'Cost covered', 'Why not 100%'],
      numeric: links ? [2, 3, 4, 5] : [1, 2, 3, 4, 5],
      rows,
      colours: lines.map(({ accounts }) => plan.palette.colour(plan.technologyOf(accounts[0]))),
    },
  ];
}

function revenueTables(plan: Plan, market: Market): Table[] {
  const links = market.accounts.filter(({ kind }) => kind === 'link');
  // Shedding is no technology, and is of note only where it earns a rent.
  const others = market.accounts.filter(
    ({ kind, causes }) => kind !== 'link' && (kind !== 'shedding' || causes.length > 0),
  );
  const nameOf = ({ kind, name }: Account): string => (kind === 'co2-excess' ? withSubscripts(name) : name);
  const technologies = [...new Set(others.map(nameOf))].map((name) =>
    lineOf(
      technologyWords(name),
      others.filter((one) => nameOf(one) === name),
    ),
  );
  const converted = (link: Account): boolean =>
    links.some(({ name, carrier }) => name === link.name && carrier !== link.carrier);
  const paidMore = market.accounts.some(({ marginPayments, targetPayments }) => marginPayments || targetPayments);
  const note =
    'Cost includes what it buys, and its CO₂ at the shadow price; existing plant’s capital is not counted. ' +
    'What is built freely covers exactly its cost at the optimum.' +
    (paidMore ? ' Revenue includes what margins and targets pay.' : '') +
    (technologies.some(({ cost }) => cost < 0)
      ? ' A cost below zero is income: from oil and gas, or for CO₂ removed.'
      : '');
  return [
    ...lineTable(plan, market, { title: 'Revenue and cost by technology', note }, technologies, false),
    ...lineTable(
      plan,
      market,
      { title: 'Congestion rents', note: 'What arrives less what is sent, each at its own region’s price.' },
      links.map((link) => lineOf(converted(link) ? `${link.name} (${link.carrier})` : link.name, [link])),
      true,
    ),
  ];
}

/** At the program's duals, free builds' profits and losses together stay within the gap. */
function supportsPlan({ accounts, payments }: Market): boolean {
  const unexplained = sum(accounts.map(({ causes, rent }) => (causes.length === 0 ? Math.abs(rent) : 0)));
  return unexplained <= WIDE_GAP * largest([payments.cost, payments.energy]);
}

/** `firm`: the gap is small enough for prices to mean something. */
export function revenueParts(plan: Plan, firm: boolean): Section['parts'] {
  const { market, priceDurations, indicators } = plan.summary;
  if (!priceDurations) return indicators ? [remark('No prices', NO_HOURS)] : [];
  const cause = firm
    ? 'What is built freely does not earn its cost at these prices.'
    : 'Prices are only as exact as the gap allows.';
  const rough = !firm || (market && !supportsPlan(market));
  return [
    ...(rough ? [remark('These prices are rough', `${cause} Solve to a smaller gap before quoting them.`)] : []),
    ...priceFigures(plan),
    ...(market ? [paymentsTable(market, plan.summary), ...revenueTables(plan, market)] : []),
  ];
}
