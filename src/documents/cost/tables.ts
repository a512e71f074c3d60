// What is known of the tables of a Contract Performance Dataset. Others are listed, and not judged.
import type { TableRules } from '../datasets/dataset.ts';

/** Required too, unless they have no records, which only the summary can tell. */
const VALUES: TableRules = {
  key: ['ControlAccountID', 'WorkPackageID', 'ReportingPeriodID'],
  references: { ControlAccountID: 'ControlAccounts', WorkPackageID: 'WorkPackages' },
};

function customValues(owner: 'ControlAccount' | 'WorkPackage'): TableRules {
  return {
    key: [`${owner}ID`, 'CustomFieldID'],
    references: { [`${owner}ID`]: `${owner}s`, CustomFieldID: `${owner}CustomFieldDefinitions` },
  };
}

/** In the order of reading: the value records come after all that they refer to. */
export const COST_TABLES = {
  DatasetConfiguration: { required: true, singleton: true },
  DatasetMetadata: {
    required: true,
    singleton: true,
    references: { ReportingPeriodID: 'ReportingCalendar' },
  },
  SourceSoftwareMetadata: { singleton: true },
  ContractData: { required: true, singleton: true },
  ReportingCalendar: { key: ['ID'] },
  SummaryPerformance: { required: true, key: ['SummaryElementID'] },
  SummaryIndirectPerformance_ToDate: { references: { ReportingPeriodID: 'ReportingCalendar' } },
  SummaryIndirectPerformance_ToComplete: { references: { ReportingPeriodID: 'ReportingCalendar' } },
  Subcontractors: {},
  WBS: { required: true, key: ['ID'], references: { ParentID: 'WBS' } },
  OBS: { required: true, key: ['ID'], references: { ParentID: 'OBS' } },
  ControlAccounts: { required: true, key: ['ID'], references: { WBSElementID: 'WBS', OBSElementID: 'OBS' } },
  ControlAccountCustomFieldDefinitions: { key: ['CustomFieldID'] },
  ControlAccountCustomFieldValues: customValues('ControlAccount'),
  WorkPackages: { key: ['ID'], references: { ControlAccountID: 'ControlAccounts' } },
  WorkPackageCustomFieldDefinitions: { key: ['CustomFieldID'] },
  WorkPackageCustomFieldValues: customValues('WorkPackage'),
  ReprogrammingAdjustments: { references: { ControlAccountID: 'ControlAccounts' } },
  BCWS_ToDate: VALUES,
  BCWP_ToDate: VALUES,
  ACWP_ToDate: VALUES,
  BCWS_ToComplete: VALUES,
  EST_ToComplete: VALUES,
} satisfies Record<string, TableRules>;
