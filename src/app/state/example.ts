/** A school's project day, with invented names. */

import { newProject, type Project } from '../../files/project/format.js';
import { textFile } from './files.js';

const WORKSHOPS = { Robotics: 8, Sailing: 6, Cooking: 8, Theatre: 10, Pottery: 8, Chess: 10 };
/** Each name has its three choices, by their first letters. */
const PUPILS = `Ada:RST Ben:RSK Chen:SRP Dara:SKT Eli:RCS Femi:KRS Gus:CRP Hana:SPK Ivo:RSC Jo:PTK
  Kai:RKS Lena:KSP Mo:SRK Nia:TSK Omar:RCT Pia:KPT Quinn:SKR Ravi:RSC Sara:KSP Tom:SRT Uma:PKS
  Vik:CRS Wen:RST Xena:TKP Yara:SKT Zoe:KTS Arlo:RKC Bea:SPT Cem:RSP Dina:KSR Emil:SRC Fay:TPS
  Gil:RCK Hugo:KRS Ines:SKP Jan:RSK Kim:PSK Luis:SRT Mia:KTP Noor:RSP Olga:TKS Paul:CSR Rosa:SKP
  Sami:RKT Tara:KSP Udo:RSC Vera:PKT Will:SRK`;
const BY_LETTER: Record<string, string> = {
  R: 'Robotics',
  S: 'Sailing',
  K: 'Cooking',
  T: 'Theatre',
  P: 'Pottery',
  C: 'Chess',
};

export function example(): Project {
  const rows = PUPILS.split(/\s+/).map((entry, place) => {
    const [name, letters = ''] = entry.split(':');
    return [
      name,
      `${7 + (place % 2)}${'abc'[place % 3]}`,
      ...[...letters].map((its) => BY_LETTER[its]),
    ];
  });
  const text = `Pupil,Class,First choice,Second choice,Third choice\n${rows.join('\n')}\n`;
  return {
    ...newProject(textFile('project-day.csv', text), 'Project day', 1),
    nouns: { server: { one: 'workshop', many: 'workshops' } },
    servers: Object.entries(WORKSHOPS).map(([name, places]) => ({ name, places })),
    hasList: true,
  };
}
