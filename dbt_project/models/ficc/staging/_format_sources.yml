# Generated from the layouts by `make docs`.
sources:
- name: gcf_752
  schema: staging
  description: FICC GCF Repo comparison output (752)
  tables:
  - {name: '01', identifier: gcf_752__01, description: Trade compared}
  - {name: '02', identifier: gcf_752__02, description: Trade compared with changes}
  - {name: '03', identifier: gcf_752__03, description: Trade cancelled}
  - {name: '06', identifier: gcf_752__06, description: Reference changed}
  - {name: '07', identifier: gcf_752__07, description: Submission accepted}
  - {name: 09, identifier: gcf_752__09, description: Submission rejected}
  - {name: '10', identifier: gcf_752__10, description: Cancel rejected}
  - {name: '13', identifier: gcf_752__13, description: Contra asks to cancel}
  - {name: '22', identifier: gcf_752__22, description: Advisory}
  - {name: '24', identifier: gcf_752__24, description: Uncompared trade deleted}
  - {name: '34', identifier: gcf_752__34, description: Change rejected}
  - {name: '40', identifier: gcf_752__40, description: Trade affirmed}
  - {name: unknown, identifier: gcf_752__unknown, description: Record of a type that has no layout}
- name: gcf_754
  schema: staging
  description: FICC GCF Repo netting output (754)
  tables:
  - {name: '12', identifier: gcf_754__12, description: Netting report}
  - {name: '17', identifier: gcf_754__17, description: Trade netted}
  - {name: '18', identifier: gcf_754__18, description: Lock-up obligation}
  - {name: '20', identifier: gcf_754__20, description: Net position}
  - {name: '21', identifier: gcf_754__21, description: Funds settlement}
  - {name: '26', identifier: gcf_754__26, description: Forward trade pending}
  - {name: '27', identifier: gcf_754__27, description: Forward trade released}
  - {name: '28', identifier: gcf_754__28, description: Forward position}
  - {name: '39', identifier: gcf_754__39, description: Forward trade margin}
  - {name: unknown, identifier: gcf_754__unknown, description: Record of a type that has no layout}
- name: gsd_1017
  schema: staging
  description: FICC GSD comparison output (1017)
  tables:
  - {name: '01', identifier: gsd_1017__01, description: Trade compared}
  - {name: '02', identifier: gsd_1017__02, description: Trade compared with changes}
  - {name: '03', identifier: gsd_1017__03, description: Trade cancelled}
  - {name: '06', identifier: gsd_1017__06, description: Reference changed}
  - {name: '07', identifier: gsd_1017__07, description: Submission accepted}
  - {name: 09, identifier: gsd_1017__09, description: Submission rejected}
  - {name: '10', identifier: gsd_1017__10, description: Cancel rejected}
  - {name: '13', identifier: gsd_1017__13, description: Contra asks to cancel}
  - {name: '22', identifier: gsd_1017__22, description: Advisory}
  - {name: '24', identifier: gsd_1017__24, description: Uncompared trade deleted}
  - {name: '29', identifier: gsd_1017__29, description: When-issued trade priced}
  - {name: '32', identifier: gsd_1017__32, description: Par summary references}
  - {name: '33', identifier: gsd_1017__33, description: Commission changed}
  - {name: unknown, identifier: gsd_1017__unknown, description: Record of a type that has no layout}
- name: gsd_1018
  schema: staging
  description: FICC GSD intraday funds output (1018)
  tables:
  - {name: '50', identifier: gsd_1018__50, description: Intraday funds}
  - {name: unknown, identifier: gsd_1018__unknown, description: Record of a type that has no layout}
- name: gsd_1019
  schema: staging
  description: FICC GSD end-of-day netting output (1019)
  tables:
  - {name: '17', identifier: gsd_1019__17, description: Trade netted}
  - {name: '18', identifier: gsd_1019__18, description: Obligation}
  - {name: '20', identifier: gsd_1019__20, description: Net position}
  - {name: '21', identifier: gsd_1019__21, description: End-of-day funds}
  - {name: '23', identifier: gsd_1019__23, description: Obligation closed}
  - {name: '25', identifier: gsd_1019__25, description: Repo rate reset}
  - {name: '26', identifier: gsd_1019__26, description: Forward trade pending}
  - {name: '27', identifier: gsd_1019__27, description: Forward trade released}
  - {name: '28', identifier: gsd_1019__28, description: Forward position}
  - {name: '29', identifier: gsd_1019__29, description: When-issued trade priced}
  - {name: '33', identifier: gsd_1019__33, description: Commission changed}
  - {name: '38', identifier: gsd_1019__38, description: Coupon on a repo}
  - {name: '39', identifier: gsd_1019__39, description: Forward trade margin}
  - {name: '49', identifier: gsd_1019__49, description: Pair-off}
  - {name: unknown, identifier: gsd_1019__unknown, description: Record of a type that has no layout}
- name: gsd_137
  schema: staging
  description: FICC GSD comparison output (137)
  tables:
  - {name: '01', identifier: gsd_137__01, description: Trade compared}
  - {name: '02', identifier: gsd_137__02, description: Trade compared with changes}
  - {name: '03', identifier: gsd_137__03, description: Trade cancelled}
  - {name: '06', identifier: gsd_137__06, description: Reference changed}
  - {name: '07', identifier: gsd_137__07, description: Submission accepted}
  - {name: 09, identifier: gsd_137__09, description: Submission rejected}
  - {name: '10', identifier: gsd_137__10, description: Cancel rejected}
  - {name: '11', identifier: gsd_137__11, description: Broadcast message}
  - {name: '13', identifier: gsd_137__13, description: Contra asks to cancel}
  - {name: '15', identifier: gsd_137__15, description: End-of-day report}
  - {name: '22', identifier: gsd_137__22, description: Advisory}
  - {name: '24', identifier: gsd_137__24, description: Uncompared trade deleted}
  - {name: '29', identifier: gsd_137__29, description: When-issued trade priced}
  - {name: '32', identifier: gsd_137__32, description: Par summary references}
  - {name: '33', identifier: gsd_137__33, description: Commission changed}
  - {name: '34', identifier: gsd_137__34, description: Change rejected}
  - {name: '35', identifier: gsd_137__35, description: Commission change rejected}
  - {name: unknown, identifier: gsd_137__unknown, description: Record of a type that has no layout}
