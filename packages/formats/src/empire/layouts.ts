import { existsSync } from 'node:fs';
import { InputError } from '@centrecut/program';
import { type Grid, readGrid, readWorkbook } from '@centrecut/tables';
import { fileIn } from './files.ts';

export const BOOKS = ['Sets', 'General', 'Generator', 'Node', 'Transmission', 'Storage'] as const;
export type BookName = (typeof BOOKS)[number];

/** By workbook and sheet, or by a list's heading: the file in OpenEMPIRE.jl's folder of that name. */
const CSV_NAMES: Record<BookName, Record<string, string>> = {
  Sets: {
    Horizon: 'Period',
    LineType: 'TransmissionType',
    OffshoreNode: 'OffshoreWindFarmNode',
    HydroGeneratorWithReservoir: 'RegHydroGenerator',
    StorageOfNodes: 'StoragesOfNode',
    DirectionalLines: 'DirectionalLink',
    LineTypeOfDirectionalLines: 'TransmissionTypeOfDirectionalLink',
  },
  General: { seasonScale: 'seasScale' },
  Generator: {
    CapitalCosts: 'genCapitalCost',
    FixedOMCosts: 'genFixedOMCost',
    VariableOMCosts: 'genVariableOMCost',
    FuelCosts: 'genFuelCost',
    Efficiency: 'genEfficiency',
    CO2Content: 'genCO2TypeFactor',
    RefInitialCap: 'genRefInitCap',
    ScaleFactorInitialCap: 'genScaleInitCap',
    InitialCapacity: 'genInitCap',
    MaxBuiltCapacity: 'genMaxBuiltCap',
    MaxInstalledCapacity: 'genMaxInstalledCapRaw',
    RampRate: 'genRampUpCap',
    GeneratorTypeAvailability: 'genCapAvailTypeRaw',
    Lifetime: 'genLifetime',
  },
  Node: { ElectricAnnualDemand: 'sloadAnnualDemand', HydroGenMaxAnnualProduction: 'maxHydroNode' },
  Transmission: {
    InitialCapacity: 'transmissionInitCap',
    MaxBuiltCapacity: 'transmissionMaxBuiltCap',
    MaxInstallCapacityRaw: 'transmissionMaxInstalledCapRaw',
    Length: 'transmissionLength',
    TypeCapitalCost: 'transmissionTypeCapitalCost',
    TypeFixedOMCost: 'transmissionTypeFixedOMCost',
    Lifetime: 'transmissionLifetime',
  },
  Storage: {
    PowerCapitalCost: 'storPWCapitalCost',
    PowerFixedOMCost: 'storPWFixedOMCost',
    InitialPowerCapacity: 'storPWInitCap',
    PowerMaxBuiltCapacity: 'storPWMaxBuiltCap',
    PowerMaxInstalledCapacity: 'storPWMaxInstalledCapRaw',
    EnergyCapitalCost: 'storENCapitalCost',
    EnergyFixedOMCost: 'storENFixedOMCost',
    EnergyInitialCapacity: 'storENInitCap',
    EnergyMaxBuiltCapacity: 'storENMaxBuiltCap',
    EnergyMaxInstalledCapacity: 'storENMaxInstalledCapRaw',
    StorageInitialEnergyLevel: 'storOperationalInit',
    StorageBleedEfficiency: 'storageBleedEff',
    Lifetime: 'storageLifetime',
  },
};

/** Whether the dataset has OpenEMPIRE.jl's folders of CSV files in place of workbooks. */
export function isCsvLayout(folder: string): boolean {
  return !existsSync(fileIn(folder, 'Sets.xlsx')) && existsSync(fileIn(folder, 'Sets'));
}

export function csvFile(folder: string, book: BookName, sheet: string): string {
  const named = (name: string): string => fileIn(fileIn(folder, book), `${name}.csv`);
  const file = named(CSV_NAMES[book][sheet] ?? sheet);
  // The name that the wind farms' list had at first.
  return sheet === 'OffshoreNode' && !existsSync(file) ? named(sheet) : file;
}

/** A workbook, or the folder that stands for it. */
export interface Book {
  isCsv: boolean;
  sheet(name: string): Grid;
  place(sheet: string): { file: string; sheet?: string };
}

export function openBook(folder: string, book: BookName): Book {
  if (!isCsvLayout(folder)) {
    const workbook = readWorkbook(fileIn(folder, `${book}.xlsx`));
    return { isCsv: false, sheet: (name) => workbook.sheet(name), place: (sheet) => ({ file: workbook.file, sheet }) };
  }
  if (!existsSync(fileIn(folder, book))) throw new InputError('no such folder', { file: fileIn(folder, book) });
  return {
    isCsv: true,
    sheet: (name) => readGrid(csvFile(folder, book, name)),
    place: (sheet) => ({ file: csvFile(folder, book, sheet) }),
  };
}

/** The first column of a CSV file that only some datasets have, without its heading. */
export function optionalColumn(folder: string, book: BookName, name: string): { file: string; cells: string[] } {
  const file = csvFile(folder, book, name);
  const rows = isCsvLayout(folder) && existsSync(file) ? readGrid(file).rows.slice(1) : [];
  return { file, cells: rows.map(({ cells }) => String(cells[0])) };
}

/** Tables of OpenEMPIRE.jl that add to the model. */
export const ADDITIONS: [BookName, file: string, adds: string][] = [
  ['Sets', 'OffshoreEnergyHub', 'offshore hubs with converters'],
  ['General', 'AvailableBioEnergy', 'a limit on biomass'],
  ['Generator', 'MaxBiomethaneAvailability', 'a limit on biomethane'],
];
