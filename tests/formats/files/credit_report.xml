<?xml version="1.0" encoding="UTF-8"?>
<RESPONSE_GROUP MISMOVersionID="2.3.1"><RESPONSE><RESPONSE_DATA>
<CREDIT_RESPONSE>
  <BORROWER BorrowerID="B1" _FirstName="Sample" _LastName="Client" _SSN="000123456" _BirthDate="1970-01-02"/>
  <CREDIT_LIABILITY _AccountIdentifier="4000111122223333" _AccountType="Revolving" _AccountStatusType="Open" _UnpaidBalanceAmount="4200" _MonthlyPaymentAmount="126" _CreditLimitAmount="9000"><_CREDITOR _Name="CAFÉ CARD"/></CREDIT_LIABILITY>
  <CREDIT_LIABILITY _AccountIdentifier="4000111122223333" _AccountType="Revolving" _AccountStatusType="Open" _UnpaidBalanceAmount="4200" _MonthlyPaymentAmount="126"><_CREDITOR _Name="CAFÉ CARD"/></CREDIT_LIABILITY>
  <CREDIT_LIABILITY _AccountType="Revolving" _AccountStatusType="Paid" _UnpaidBalanceAmount="0" _MonthlyPaymentAmount="25"><_CREDITOR _Name="OLD STORE"/></CREDIT_LIABILITY>
  <CREDIT_LIABILITY _AccountType="Installment" _AccountStatusType="Closed" _HighCreditAmount="9000"><_CREDITOR _Name="OLD AUTO"/></CREDIT_LIABILITY>
  <CREDIT_LIABILITY _AccountType="Revolving" _AccountStatusType="Closed" _UnpaidBalanceAmount="950" _MonthlyPaymentAmount="40"><_CREDITOR _Name="CLOSED CARD"/></CREDIT_LIABILITY>
  <CREDIT_LIABILITY _AccountType="Open" _AccountStatusType="Open" _UnpaidBalanceAmount="610" _MonthlyPaymentAmount="610"><_CREDITOR _Name="SAMPLE RECOVERY"/><_CURRENT_RATING _Type="Collection"/></CREDIT_LIABILITY>
  <CREDIT_LIABILITY _AccountType="Installment" CreditLoanType="Educational" _AccountStatusType="Open" _UnpaidBalanceAmount="18000"/>
  <CREDIT_LIABILITY _AccountType="Mortgage" CreditLoanType="ConventionalRealEstateMortgage" _AccountStatusType="Open" _UnpaidBalanceAmount="150000" _MonthlyPaymentAmount="1100"><_CREDITOR _Name="SAMPLE HOME LOANS"/></CREDIT_LIABILITY>
  <CREDIT_LIABILITY _AccountType="CreditLine" CreditLoanType="HomeEquityLineOfCredit" _AccountStatusType="Open" _UnpaidBalanceAmount="20000" _MonthlyPaymentAmount="150"><_CREDITOR _Name="SAMPLE CREDIT UNION"/></CREDIT_LIABILITY>
  <CREDIT_SCORE BorrowerID="B1" _Value="+702"/>
  <CREDIT_SCORE BorrowerID="B1" _Value="00688"/>
  <CREDIT_SCORE BorrowerID="B1" _Value="731"/>
  <CREDIT_SCORE BorrowerID="B2" _Value="745"/>
  <CREDIT_SCORE BorrowerID="B2" _Value="699"/>
  <CREDIT_SCORE BorrowerID="B2" _Value="9002"/>
</CREDIT_RESPONSE>
</RESPONSE_DATA></RESPONSE></RESPONSE_GROUP>
